using System.Text;
using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Formats;
using BciPipeline.Formats.Edf;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Tests.Preprocess;

public sealed class PreprocessStageTests : IDisposable, IWorkObserver
{
    private static readonly Event[] TwoCues = [new(2, 4, "T1"), new(12, 4, "T2")];

    private readonly TemporaryFolder _folder = new();
    private WorkGraph _graph = new();

    private Workspace Workspace => new(_folder["workspace"]);

    private string Notices => string.Join('\n', Notice.Summarise(_graph.Notices));

    [Fact]
    public void Trials_AgreeWithThePythonPeer_OnRealRecordings()
    {
        var data = Repository.Shared("data/eegmmidb");
        var subject = Plan("{ band: { low: 8, high: 30 } }", $"path: {ValueKind.Quote(data)}, subjects: [1]").Subjects[0];
        var (trials, labels) = (Make(subject.Trials), Make(subject.Labels));
        var expected = Python.Evaluate<double[][]>(
            """
            sys.path.insert(0, data["peers"])
            import eegmmidb
            trials, labels = eegmmidb.trials(eegmmidb.subjects(data["root"])[0])
            result = [trials.shape, labels, trials.ravel()[::97]]
            """,
            new { Peers = Repository.Shared("peers"), Root = data });
        Assert.Equal(expected[0], new double[] { trials.Count, trials.Channels.Count, trials.Samples });
        Assert.Equal(expected[1], labels.Values.Select(label => (double)label));
        Assert.Equal(expected[2], trials.Values.Chunk(97).Select(part => (double)part[0]), (a, b) => Math.Abs(a - b) < 2e-4);
        Assert.Equal([15, 15, 15], subject.RunOfTrial.CountBy(run => run).Select(count => count.Value));
    }

    [Fact]
    public void OddSubjects_AreBroughtToTheCohortsChannelsAndRate_WithNotices()
    {
        Record(1, ["C3", "Cz", "C4"]);
        Record(2, ["C4", "Pz", "C3"], rate: 128);
        Record(3, ["C3", "Cz", "C4"]);
        var cohort = Plan("{ filter: { phase: zero-phase } }");
        Assert.Equal(["C3", "C4"], cohort.Channels);
        Assert.Contains("S002: Recorded at 128 Hz, and resampled to the cohort's 160 Hz", Notices);
        Assert.Contains("Left out Cz for all subjects, because recordings of S002 lack them", Notices);
        var (usual, odd) = (Make(cohort.Subjects[0].Trials), Make(cohort.Subjects[1].Trials));
        Assert.Equal(usual.Values, odd.Values, (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Fact]
    public void ChangingOneSubjectsFile_ChangesOnlyThatSubjectsUnits()
    {
        Record(1, ["C3"]);
        Record(2, ["C3"]);
        var before = Plan("{}").Subjects;
        Record(2, ["C3"], cues: [new(3, 4, "T1"), new(12, 4, "T2")]);
        var after = Plan("{}").Subjects;
        Assert.Equal((before[0].Trials.Id, before[0].Labels.Id), (after[0].Trials.Id, after[0].Labels.Id));
        Assert.NotEqual(before[1].Trials.Id, after[1].Trials.Id);
        Assert.Equal(after[0].Labels.Id, Plan("{ band: { low: 4 } }").Subjects[0].Labels.Id);
    }

    [Fact]
    public void TrialsBeyondTheSignal_AreDroppedAndCounted_AndNothingCrossesAGap()
    {
        // The records of seconds 10 to 19 become those of 50 to 59.
        Event[] cues =
            [new(0.5, 1, "T1"), new(2, 1, "T1"), new(8.5, 1, "T1"), new(51, 1, "T2"), new(58.5, 1, "T2"), new(59, 1, "T1")];
        var path = Record(1, ["C3"], cues: cues);
        var bytes = File.ReadAllText(path, Encoding.Latin1).Replace("EDF+C", "EDF+D");
        bytes = Enumerable.Range(0, 10).Aggregate(bytes, (text, n) => text.Replace($"+1{n}\u0014\u0014", $"+5{n}\u0014\u0014"));
        File.WriteAllText(path, bytes, Encoding.Latin1);

        var subject = Plan("{ band: { high: 30 }, window: { start: -1, end: 2 } }").Subjects[0];
        Assert.Equal([0, 1], Make(subject.Labels).Values);
        Assert.Contains("Dropped 1 trial starting before the recording", Notices);
        Assert.Contains("Dropped 1 trial reaching into a gap", Notices);
        Assert.Contains("Dropped 2 trials running past the end", Notices);

        // The second trial starts right after the gap, where the filter is empty; later it lags by 25 samples.
        var trial = Make(subject.Trials)[1];
        Assert.Equal(0, trial[0], 0.1);
        Assert.Equal(Wave("C3", 10 + (75 / 160.0)), trial[100], 0.1);
    }

    [Fact]
    public void FlaggedTrials_AreDroppedOnlyOnRequest()
    {
        Run[] runs = [new("1", "1", default, 100, [], [new(0, 2000)], [new(1, 4, 0, IsFlagged: true), new(6.005, 4, 1)])];
        var settings = Settings.Defaults.With(PreprocessSettings.Rate, 100).With(PreprocessSettings.Channels, []);
        Assert.Equal([new(0, 0, 150), new(0, 1, 650)], new TrialLayout(runs, settings).Places);
        Assert.Equal([1], new TrialLayout(runs, settings.With(PreprocessSettings.RejectFlagged, true)).Classes(runs));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(64)]
    [InlineData(256)]
    public void TrialsOverMissingSamples_AreDropped_SoThatNoneHoldsANaN(double rate)
    {
        RunChannel[] channels = [new("C3", true) { Missing = [(1000, 7)] }, new("Cz", true) { Missing = [(0, 2000)] }];
        Cue[] cues = [.. Enumerable.Range(0, 1600).Select(n => new Cue(n / 100.0, 4, 0))];
        var settings = Settings.Defaults.With(PreprocessSettings.Rate, rate).With(PreprocessSettings.Channels, ["C3"]);
        var layout = new TrialLayout([new("1", "1", default, 100, channels, [new(0, 2000)], cues)], settings);
        var signal = new SignalBlock(1, 2000);
        signal[0].Slice(1000, 7).Fill(float.NaN);
        var output = new SignalChain(settings, 100).Apply(signal)[0].ToArray();
        var clean = cues.Select(cue => (int)(Math.Round(cue.Onset * rate) + (rate / 2)))
            .Where(start => output.Skip(start).Take(layout.Samples).All(float.IsFinite));
        Assert.Equal(clean, layout.Places.Select(place => place.Start));
        Assert.Contains("samples missing, as in channel C3", Assert.Single(layout.Losses));
    }

    [Theory]
    [InlineData("{ band: { low: 8, high: 80 } }", "holds only frequencies below 80 Hz")]
    [InlineData("{ band: { low: 8, high: 30 }, rate: 50 }", "a signal at 50 Hz")]
    [InlineData("{ band: { low: 30, high: 8 } }", "is empty")]
    [InlineData("{ band: { low: 8 }, filter: { taps: 50 } }", "to 51")]
    [InlineData("{ notch: [50, 100] }", "preprocess.notch is 100 Hz")]
    [InlineData("{ channels: [C3, Cy] }", "no channel 'Cy'. Did you mean")]
    [InlineData("{ channels: [C3, c3.] }", "C3 is named twice")]
    [InlineData("{ channels: [C3, Cz] }", "Cz is missing from recordings of S002")]
    [InlineData("{ channels: [] }", "is empty")]
    [InlineData("{ channels: [C3], reference: average }", "two channels")]
    [InlineData("{ window: { start: 2, end: 2 } }", "holds no signal")]
    [InlineData("{ window: { end: 9 } }", "class right_hand has no trials left for any subject")]
    public void BadSettings_AreRefusedWhilePlanning_WithTheirLine(string section, string message)
    {
        Record(1, ["C3", "Cz", "C4"]);
        Record(2, ["C3", "C4"]);
        var error = Assert.Throws<InputException>(() => Plan(section));
        Assert.Contains(message, error.Message);
        Assert.Matches(@"study\.yaml\D+2", error.Message);
    }

    public void Dispose() => _folder.Dispose();

    void IWorkObserver.Planned(IReadOnlyList<Unit> units)
    {
    }

    void IWorkObserver.Finished(Unit unit)
    {
    }

    void IWorkObserver.Warn(string message) => Assert.Fail(message);

    private static double Wave(string channel, double time) => 20 * Math.Cos(Math.Tau * (channel == "C3" ? 3 : 7) * time);

    private string Record(int subject, string[] channels, int rate = 160, Event[]? cues = null)
    {
        var path = _folder.Write($"data/S00{subject}/S00{subject}R04.edf", "");
        var rows = channels
            .Select(name => Enumerable.Range(0, 20 * rate).Select(n => (float)Wave(name, (double)n / rate)).ToArray());
        using var file = File.Create(path);
        EdfWriter.Write(file, new Signals(channels, rate, [.. rows], cues ?? TwoCues));
        return path;
    }

    private PreparedCohort Plan(string section, string ingest = "path: data")
    {
        var path = _folder.Write("study.yaml", $"ingest: {{ {ingest} }}\npreprocess: {section}\n");
        var settings = Manifest.Load(path, [.. IngestSettings.All, .. PreprocessSettings.All], []).Points.Single();
        _graph = new();
        return PreprocessStage.Plan(_graph, IngestStage.Plan(_graph, settings, Workspace, 1, dryRun: false, default), settings);
    }

    private T Make<T>(Unit<T> unit)
        where T : class
    {
        var results = Results.Find(Workspace.Store, _graph.Units, jobs: 1);
        Assert.Empty(new Builder(results, new LocalExecutor(Workspace, jobs: 1), this, default).Build([unit]));
        return results.Read(unit);
    }
}
