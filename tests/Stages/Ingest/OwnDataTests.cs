using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Edf;
using BciPipeline.Formats.Mat;
using BciPipeline.Formats.Npy;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Tests.Ingest;

public sealed class OwnDataTests : IDisposable
{
    private const string Mapped = "path: data, events: { 1: left_hand, 2: right_hand }";

    // Ten seconds at 10 Hz, in which channel c holds 100 c + the sample's number.
    private static readonly float[][] Ramps =
        [.. Enumerable.Range(0, 3).Select(c => Enumerable.Range(100 * c, 100).Select(i => (float)i).ToArray())];
    private static readonly (double, int)[] TwoCues = [(1.5, 0), (6, 1)];

    private readonly IngestFixture _ingest = new();

    public void Dispose() => _ingest.Dispose();

    [Fact]
    public void Pattern_NamesSubjectsSessionsAndRuns()
    {
        foreach (var name in new[] { "p10/p10 day1 r0.EDF", "p2/p2 day2 r7.edf", "p2/p2 day1 r7.edf", "p2/p3 day1 r1.edf" })
        {
            SaveEdf(name, new(1.5, 0, "Go Left"), new(6, 0, "2.0"));
        }

        var cohort = _ingest.Plan(
            "path: data, pattern: '{subject}/{subject} day{session} r{run}.edf', events: { go left: left_hand, 2: right_hand }");
        Assert.Equal(["p2 1 7", "p2 2 7", "p10 1 0"], cohort.Subjects.SelectMany(own => own.Runs.Select(run => $"{own.Name} {run.Session} {run.Name}")));
        Assert.Equal(TwoCues, Cues(cohort.Subjects[0].Runs[0]));
    }

    [Theory]
    [InlineData("s1_events.tsv", "onset\tduration\ttrial_type\tvalue\n1.5\tn/a\tn/a\t1\n6\t4\tn/a\t2\n", "")]
    [InlineData("s1.csv", "Session log\r\nTime (ms);Code\r\n\r\n6000;2\r\n1500;1\r\n", "")]
    [InlineData("s1_events.csv", "sample,label\n5,1\n50,2\n", ", cue-offset: 1")]
    [InlineData("logs/S1.txt", "n,what\n16,1\n61,2\n", ", onset-unit: one-based-samples, event-file: { pattern: 'logs/{subject}.txt', onset: n, label: what }")]
    public void EventTable_GivesTheCues(string name, string table, string options)
    {
        SaveEdf("s1.edf");
        _ingest.Folder.Write($"data/{name}", table);
        Assert.Equal(TwoCues, Cues(_ingest.Plan($"{Mapped}, pattern: '{{subject}}.edf'{options}").Subjects[0].Runs[0]));
    }

    [Fact]
    public void EventsOutsideTheSignal_AreKept_WithAWarning_AndAnEditedTableChangesTheId()
    {
        SaveEdf("s1.edf");
        _ingest.Folder.Write("data/s1_events.csv", "onset,label\n1500,1\n6000,2\n");
        _ingest.Ingest($"{Mapped}, pattern: '{{subject}}.edf'");
        Assert.Contains("outside the signal", _ingest.Notices);
        var before = _ingest.Graph.Units[0].Id;
        _ingest.Folder.Write("data/s1_events.csv", "onset,label\n1.5,1\n6,2\n");
        Assert.NotEqual(before, _ingest.Plan($"{Mapped}, pattern: '{{subject}}.edf'").Subjects[0].Recordings.Id);
    }

    [Fact]
    public void MistypedLabel_IsNoticed()
    {
        SaveEdf("s1.edf");
        _ingest.Folder.Write("data/s1_events.csv", "onset,label\n1,left\n2,right\n3,left.\n4,Ｒｉｇｈｔ\n5,rest\n");
        _ingest.Ingest("path: data, pattern: '{subject}.edf', classes: [left, right]");
        Assert.Matches("^.*'left.' is not the class left.*\n.*is not the class right.*$", _ingest.Notices);
    }

    [Theory]
    [InlineData("onsets: 'run.t', labels: 'run.y'")]
    [InlineData("markers: marks")]
    public void MatVariables_MakeARecording(string events)
    {
        var marks = new double[100];
        (marks[15], marks[16], marks[60]) = (1, 1, 2);
        Save("s1.mat", stream => MatWriter.Write(stream,
        [
            ("run", new StructArray(
                ("x", NumberArray.Of<float>([.. Ramps.SelectMany(ramp => ramp)], 100, 3)), ("fs", NumberArray.Of(10)),
                ("t", NumberArray.Of<double>([16, 61])), ("y", CellArray.Of(["1", "2"])),
                ("names", CellArray.Of(["T3", "Cz", "vEOG"])))),
            ("marks", NumberArray.Of<double>(marks)),
            ("xyz", NumberArray.Of<double>([1, 2, 3, 4, 5, 6], 2, 3)),
            ("hand", NumberArray.Of<double>([.. Enumerable.Repeat(7.0, 50), .. Enumerable.Repeat(9.0, 50)], 50, 2)),
        ]));
        var (run, signal) = _ingest.Ingest($$"""
            {{Mapped}}, pattern: '{subject}.mat', scale: 0.5,
              variables: { signal: run.x, rate: run.fs, channel-names: run.names, positions: xyz, extra: hand, {{events}} }
            """)[0];
        Assert.Equal(TwoCues, Cues(run));
        Assert.Equal(["T7", "Cz", "vEOG", "hand1", "hand2"], run.Channels.Select(channel => channel.Name));
        Assert.Equal([true, true, false, false, false], run.Channels.Select(channel => channel.IsEeg));
        Assert.Equal((2, 4, 6), run.Channels[1].Position);
        Assert.Equal(51, signal.Values[102]);
        Assert.All(signal.Values[400..], value => Assert.Equal(9, value, 1e-4));
        Assert.Contains("hand2 from 5 to 10 Hz", _ingest.Notices);
    }

    [Theory]
    [InlineData("s1_y.npy")]
    [InlineData("s1_y.csv")]
    public void CutTrials_BecomeAStretchEach(string labels)
    {
        _ingest.Folder.Write("data/s1_y.csv", "label\n2\n1\n");
        NpyFile.Write<long>(_ingest.Folder["data/s1_y.npy"], [2, 1]);
        NpyFile.Write<float>(_ingest.Folder["data/s1_X.npy"], [.. Ramps.SelectMany(ramp => ramp)], 3, 2, 50);
        var yaml = $"{Mapped}, pattern: '{{subject}}_X.npy', event-file.pattern: '{labels.Replace("s1", "{subject}")}', rate: 10, channel-names: [C3, Cz, C4]";
        Assert.Contains("ingest.axes", _ingest.Refusal(yaml));
        Assert.Contains(
            "has 2 channels, but there are 3 channel names", _ingest.Refusal($"{yaml}, axes: [trial, channel, time]"));

        var (run, signal) = _ingest.Ingest($"{yaml}, axes: [channel, trial, time], cue-offset: 0.5")[0];
        Assert.Equal([(0.5, 1), (5.5, 0)], Cues(run));
        Assert.Equal([new(0, 50), new Stretch(5, 50)], run.Stretches);
        Assert.Equal(Ramps.SelectMany(ramp => ramp), signal.Values);
    }

    [Fact]
    public void Bids_TakesEventsKindsAndPositionsFromItsTables_AndSkipsDerivatives()
    {
        SaveEdf("sub-01/eeg/sub-01_task-mi_eeg.edf", new Event(3, 0, "left_hand"));
        SaveEdf("sub-01/eeg/sub-01_task-rest_eeg.edf");
        SaveEdf("derivatives/clean/sub-02/eeg/sub-02_task-mi_eeg.edf");
        _ingest.Folder.Write("data/task-mi_events.tsv", "onset\tduration\ttrial_type\n1.5\t4\tleft_hand\n6\t4\tright_hand\n");
        _ingest.Folder.Write("data/sub-01/eeg/sub-01_task-mi_channels.tsv", "name\ttype\nC3\tEEG\nCz\tMISC\nC4\tHEOG\n");
        _ingest.Folder.Write(
            "data/sub-01/eeg/sub-01_space-CapTrak_electrodes.tsv", "name\tx\ty\tz\nC3\t-0.07\t0\t0.06\nC4\tn/a\tn/a\tn/a\n");
        Assert.Equal([2, 0], Assert.Single(_ingest.Plan("path: data").Subjects).Runs.Select(run => run.Cues.Count));

        var run = Assert.Single(_ingest.Plan("path: data, tasks: mi, subjects: 1").Subjects[0].Runs);
        Assert.Equal(TwoCues, Cues(run));
        Assert.Equal(
            [("C3", true, (-0.07, 0, 0.06)), ("C4", false, null)],
            run.Channels.Select(channel => (channel.Name, channel.IsEeg, channel.Position)));
    }

    [Fact]
    public void BdfStatus_GivesTheEvents_UnderTheMask()
    {
        var yaml = $"path: '{Repository.Shared("data/formats/bdf")}', pattern: '{{subject}}_count_unknown.bdf'";
        Assert.Equal(40, _ingest.Plan($"{yaml}, classes: 254").Subjects[0].Runs[0].Cues.Count);
        Assert.Equal(1.6171875, _ingest.Plan($"{yaml}, classes: 1, trigger.mask: 1").Subjects[0].Runs[0].Cues[0].Onset);
    }

    [Theory]
    [InlineData("pattern: '*.edf'", "Add {subject}")]
    [InlineData("pattern: '{subject}_{block}.edf'", "placeholder {block}")]
    [InlineData("pattern: '{subject}.gdf'", "matches ingest.pattern, {subject}.gdf. It holds s1.edf")]
    [InlineData("pattern: '{subject}.edf', event-file.pattern: '{subject}.txt'", "has none")]
    [InlineData("pattern: '{subject}.edf', trigger.channel: STI", "no trigger channel STI")]
    [InlineData("keep-events: true", "set ingest.pattern")]
    public void WrongDescription_IsRefused(string yaml, string message)
    {
        SaveEdf("s1.edf");
        Assert.Contains(message, _ingest.Refusal($"path: data, {yaml}"));
    }

    private static IEnumerable<(double, int)> Cues(Run run) => run.Cues.Select(cue => (cue.Onset, cue.Class));

    private void SaveEdf(string name, params Event[] events) =>
        Save(name, stream => EdfWriter.Write(stream, new(["C3", "Cz", "C4"], 10, Ramps, events)));

    private void Save(string name, Action<Stream> write) => Common.AtomicFile.Write(_ingest.Folder[$"data/{name}"], write);
}
