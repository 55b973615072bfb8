using System.Text;
using BciPipeline.Datasets.Simulation;

namespace BciPipeline.Stages.Tests.Ingest;

public sealed class IngestTests : IDisposable
{
    private const string FirstFile = "data/sub-01/ses-1/eeg/sub-01_ses-1_task-imagery_run-1_eeg.edf";
    private readonly IngestFixture _ingest = new();

    public IngestTests() => Simulator.Write(_ingest.Folder["data"], new() { Subjects = 2, Sessions = 1, Runs = 1, Trials = 4 });

    public void Dispose() => _ingest.Dispose();

    [Fact]
    public void RealRecording_ArrivesInMicrovolts_WithItsCues()
    {
        var runs = _ingest.Ingest($"path: '{Repository.Shared("data/eegmmidb")}', subjects: [1]");
        Assert.Equal(["4", "8", "12"], runs.Select(item => item.Run.Name));
        Assert.Equal(45, runs.Sum(item => item.Run.Cues.Count));
        Assert.Equal([64, 20000], runs[0].Signal.Shape);
        Assert.Equal([-5, -12, -77], runs[0].Signal.Values[..3]);
        Assert.Equal(new(4.2, 4.1, Class: 1), runs[0].Run.Cues[0]);
        Assert.Equal("", _ingest.Notices);
    }

    [Fact]
    public void Id_FollowsTheSubjectsOwnBytes_AndNotThePath()
    {
        var before = Ids("path: data");
        Assert.Equal(before[1..], Ids("path: data, subjects: 2"));
        Patch(^2000, "other bytes");
        Directory.Move(_ingest.Folder["data"], _ingest.Folder["moved"]);
        Assert.Equal([false, true], before.Zip(Ids("path: moved"), (old, now) => old == now));
    }

    [Fact]
    public void SimulatedCohort_IsMarked_AndADryRunPlansTheSameWithoutWriting()
    {
        const string yaml = "simulate: { subjects: 2, sessions: 1, runs: 1, trials: 4 }";
        var dry = _ingest.Plan(yaml, dryRun: true);
        Assert.False(Directory.Exists(_ingest.Folder["workspace"]));
        Assert.True(dry.IsSimulated);
        Assert.Equal(dry.Digest, _ingest.Plan(yaml).Digest);
        Assert.Equal(dry.Digest, _ingest.Plan("path: data").Digest);
    }

    [Fact]
    public void Class_MayJoinTasks() =>
        Assert.Equal([0, 1, 0, 1, 0, 1, 0, 1], _ingest.Plan("path: data, classes: [rest, imagery]").Subjects[0].Runs[0].Cues.Select(cue => cue.Class));

    [Fact]
    public void PatientField_ReachesNoArtifact()
    {
        Patch(8, "P7 F 02-MAY-1951 Surname_Given");
        _ingest.Ingest("path: data, keep-events: true");
        var stored = Directory.GetFiles(_ingest.Folder["workspace"], "*", SearchOption.AllDirectories);
        Assert.NotEmpty(stored);
        Assert.All(stored, path => Assert.DoesNotMatch("Surname|MAY-1951", File.ReadAllText(path, Encoding.Latin1)));
    }

    [Fact]
    public void WrongUnit_IsNoticed()
    {
        _ingest.Ingest("path: data, unit: mV");
        Assert.Contains("implausibly large", _ingest.Notices);
    }

    [Theory]
    [InlineData("classes: [rest, feet]", "has no data")]
    [InlineData("path: nowhere", "nowhere does not exist")]
    [InlineData("path: data, subjects: [3]", "no subject 3. It has sub-01, sub-02")]
    [InlineData("path: data, sessions: [2]", "no session 2")]
    [InlineData("path: data, classes: [left_hand, feet]", "class feet has no trials")]
    [InlineData("path: data, classes: [left_hand, imagery]", "belong to both")]
    [InlineData("path: data, keep: [cursor]", "no channel cursor")]
    public void BadRequest_IsRefusedWhilePlanning(string yaml, string message) => Assert.Contains(message, _ingest.Refusal(yaml));

    [Fact]
    public void FileCutInItsHeader_IsRefusedWhilePlanning()
    {
        File.WriteAllBytes(_ingest.Folder[FirstFile], File.ReadAllBytes(_ingest.Folder[FirstFile])[..900]);
        Assert.Contains("run-1_eeg.edf: the file is cut off inside its header", _ingest.Refusal("path: data"));
    }

    private string[] Ids(string yaml) => [.. _ingest.Plan(yaml).Subjects.Select(subject => subject.Recordings.Id)];

    private void Patch(Index position, string text)
    {
        var bytes = File.ReadAllBytes(_ingest.Folder[FirstFile]);
        Encoding.ASCII.GetBytes(text).CopyTo(bytes.AsSpan(position));
        File.WriteAllBytes(_ingest.Folder[FirstFile], bytes);
    }
}
