using BciPipeline.Common;
using BciPipeline.Datasets.Simulation;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Mat;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Tests.Ingest;

public sealed class LayoutTests : IDisposable
{
    private const string FourClasses = "path: data, classes: [left_hand, right_hand, feet, tongue]";
    private readonly IngestFixture _ingest = new();

    public void Dispose() => _ingest.Dispose();

    /// <summary>A cue that is late or has the wrong class would not find the rhythm opposite its hand silenced.</summary>
    [Theory]
    [InlineData("eegmmidb", "S001", 64, "1/4U 1/8U 1/12U")]
    [InlineData("bci-iv-1", "a", 59, "1/1C 1/2T")]
    [InlineData("bci-iv-2a", "A01", 22, "1/1C 1/2C 2/1T 2/2T")]
    [InlineData("bci-iv-2a-bnci", "A01", 22, "1/1C 1/2C 2/1T 2/2T")]
    [InlineData("bci-iv-2b", "B01", 3, "1/1C 1/2C 2/1C 2/2C 3/1C 3/2C 4/1T 4/2T 5/1T 5/2T")]
    [InlineData("bci-iv-2b-bnci", "B01", 3, "1/1C 2/1C 3/1C 4/1T 5/1T")]
    [InlineData("dreyer2023", "A1", 27, "1/1C 1/2C 1/3T 1/4T 1/5T 1/6T")]
    [InlineData("lee2019", "subj01", 20, "1/1C 1/2T 2/1C 2/2T")]
    public void Dataset_IsRecognised_WithItsRunsSplitAndCues(string layout, string subject, int eeg, string runs)
    {
        Simulate(layout);
        var cohort = _ingest.Plan("path: data");
        Assert.Equal((layout, subject, true), (cohort.Dataset, cohort.Subjects[0].Name, cohort.IsSimulated));
        Assert.Equal(
            runs, string.Join(' ', cohort.Subjects[0].Runs.Select(run => $"{run.Session}/{run.Name}{$"{run.Role}"[0]}")));

        var contrasts = new List<double>[] { [], [] };
        foreach (var (run, signal) in _ingest.Ingest("path: data"))
        {
            Assert.Equal(eeg, run.Channels.Count(channel => channel.IsEeg));
            var skipped = run.Channels[0].Missing.Sum(range => range.Samples) / run.Rate;
            Assert.Equal(4, (run.Cues[0].Onset - skipped) % 8, precision: 6);
            double Power(string name, Cue cue)
            {
                var first = (run.Channels.ToList().FindIndex(channel => channel.Name == name) * run.Samples)
                    + (int)((cue.Onset + 1) * run.Rate);
                return Enumerable.Range(first, 3 * (int)run.Rate - 4)
                    .Sum(i => Math.Pow(signal.Values[i + 4] - signal.Values[i], 2));
            }

            run.Cues.ToList().ForEach(cue => contrasts[cue.Class].Add(Math.Log(Power("C3", cue) / Power("C4", cue))));
        }

        Assert.True(contrasts[0].Average() > contrasts[1].Average(), $"{contrasts[0].Average()} for left, "
            + $"{contrasts[1].Average()} for right");
        Assert.Equal("", _ingest.Notices);
    }

    [Fact]
    public void BothGrazReleases_GiveTheSameTrials_AndTheGapsAreMissing()
    {
        Simulate("bci-iv-2a");
        Simulate("bci-iv-2a-bnci");
        var (gdf, mat) = (_ingest.Ingest(FourClasses), _ingest.Ingest($"{FourClasses}, dataset: bci-iv-2a-bnci"));
        Assert.Equal(2, gdf.Sum(item => item.Run.Cues.Count(cue => cue.IsFlagged)));
        foreach (var (first, second) in gdf.Zip(mat))
        {
            Assert.Equal(first.Run.Cues.Select(cue => (cue.Class, cue.IsFlagged)), second.Run.Cues.Select(cue => (cue.Class, cue.IsFlagged)));
            Assert.All(first.Run.Channels, channel => Assert.Equal([(0, 100)], channel.Missing));
            Assert.Equal(second.Signal.Values[..500], first.Signal.Values[100..600], (x, y) => Math.Abs(x - y) < 0.01);
        }
    }

    [Fact]
    public void HiddenClasses_NeedALabelFileOfTheRightLength()
    {
        Simulate("bci-iv-2a");
        using (var stream = File.Create(_ingest.Folder["data/true_labels/A01E.mat"]))
        {
            MatWriter.Write(stream, [("classlabel", NumberArray.Of<double>([1, 2]))]);
        }

        Assert.Contains("it has 2 labels", _ingest.Refusal("path: data"));
        Assert.Contains("true labels, not a recording", _ingest.Refusal("path: data/true_labels"));
        Directory.Delete(_ingest.Folder["data/true_labels"], recursive: true);
        Assert.Contains("label file A01E.mat", _ingest.Refusal("path: data"));
        Assert.Equal(2, _ingest.Plan("path: data, sessions: 1").Subjects[0].Runs.Count);
    }

    [Theory]
    [InlineData("eegmmidb", "S002R08.edf", "S002")]
    [InlineData("bci-iv-2b", "B0204E.mat", "B02")]
    [InlineData("bci-iv-2b-bnci", "B02T.mat", "B02")]
    public void DamagedFile_FailsItsSubjectAlone(string layout, string name, string subject)
    {
        Simulator.Write(_ingest.Folder["data"], new() { Layout = layout, Subjects = 2, Trials = 2, Runs = 1, Rate = 64 });
        var path = Directory.GetFiles(_ingest.Folder["data"], name, SearchOption.AllDirectories)[0];
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..100]);
        var error = Assert.Throws<SubjectException>(() => _ingest.Plan("path: data"));
        Assert.Equal(subject, error.Subject);
        Assert.Contains($"{name}: the file is cut off", error.Message);
        Assert.Single(_ingest.Plan($"path: data, exclude: {subject}").Subjects);
    }

    [Fact]
    public void KeptSurvey_PlansTheSame_AndADamagedOneIsMadeAgain()
    {
        Simulate("bci-iv-2b");
        var first = _ingest.Plan("path: data").Subjects[0];
        var surveys = Directory.GetFiles(_ingest.Folder["workspace/surveys"]);
        File.WriteAllText(surveys[0], File.ReadAllText(surveys[0]).Replace("\"class\":0", "\"class\":1"));
        var second = _ingest.Plan("path: data").Subjects[0];
        Assert.Equal(first.Recordings.Id, second.Recordings.Id);
        Assert.Equal(first.Runs.SelectMany(run => run.Cues), second.Runs.SelectMany(run => run.Cues));
    }

    private void Simulate(string layout) =>
        Simulator.Write(_ingest.Folder["data"], new() { Layout = layout, Subjects = 1, Trials = 8, Effect = 1, Rate = 100 });
}
