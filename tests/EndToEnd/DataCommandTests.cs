using System.Diagnostics;
using System.Text.Json.Nodes;
using BciPipeline.Datasets.Simulation;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Edf;
using BciPipeline.Formats.Mat;
using BciPipeline.Support.Mlflow;

namespace BciPipeline.EndToEnd.Tests;

public sealed class DataCommandTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void TheRepositorysPointer_PinsWhatMakeDataGets()
    {
        var published = Repository.Shared("data/eegmmidb");
        using var mirror = new LoopbackServer(request => new(200, File.ReadAllBytes(published + request.Path)));
        File.Copy(Repository.File("data.dvc"), _sandbox.Folder["data.dvc"]);
        Assert.Equal(1, _sandbox.Tool("data", "status").ExitCode);
        _sandbox.Succeed("data", "get", "eegmmidb", "--subjects", "1-16", "--runs", "4,8,12", "--mirror", mirror.Address);
        Assert.Contains("as pinned", _sandbox.Succeed("data", "status").Output);
    }

    [Fact]
    public void AddedData_GetDvcsPointer_AndComeBackFromARemote()
    {
        ChildProcess.Run(new ProcessStartInfo("git", ["init", "-q", _sandbox.Folder.Path]));
        _sandbox.Folder.Write("data/raw/a.txt", "hello\n");
        _sandbox.Folder.Write("data/2024", "hello\n");
        _sandbox.Succeed("data", "add", "data/raw/", "data/2024");
        Assert.Equal(
            "outs:\n- md5: b1946ac92492d2347c6235b4d2611184\n  size: 6\n  hash: md5\n  path: '2024'\n", Read("data/2024.dvc"));
        Assert.Matches(
            "^outs:\n- md5: [0-9a-f]{32}.dir\n  size: 6\n  nfiles: 1\n  hash: md5\n  path: raw\n$", Read("data/raw.dvc"));
        Assert.Equal("/raw\n/2024\n", Read("data/.gitignore"));

        _sandbox.Folder.Write("data/raw.dvc", $"# Mine\n{Read("data/raw.dvc")}  meta: {{ size: large }}\n");
        _sandbox.Folder.Write("data/raw/b.txt", "more");
        _sandbox.Succeed("data", "add", "data/raw");
        Assert.Matches("(?s)^# Mine\n.*size: 10\n  nfiles: 2\n.*size: large", Read("data/raw.dvc"));

        _sandbox.Succeed("data", "push", "--remote", Directory.CreateDirectory(_sandbox.Folder["store"]).FullName);
        Array.ForEach(["data/raw", ".dvc/cache"], folder => Directory.Delete(_sandbox.Folder[folder], recursive: true));
        Assert.Contains("data pull", _sandbox.Refuse("data", "checkout"));
        _sandbox.Succeed("data", "pull", "--remote", "store");
        Assert.Equal("more", Read("data/raw/b.txt"));
    }

    [Fact]
    public void Describe_CountsTrials_AndNamesWhatIsFlatClippedOrUnreadable()
    {
        float[] wave = [.. Enumerable.Range(0, 1000).Select(i => 20 * MathF.Sin(i))];
        Common.AtomicFile.Write(_sandbox.Folder["data/S001R04.edf"], stream => EdfWriter.Write(
            stream, new Signals(["C3", "Cz", "C4"], 100, [wave, new float[1000], wave], [new(1, 4, "T1"), new(6, 4, "T1")])));
        var bytes = File.ReadAllBytes(_sandbox.Folder["data/S001R04.edf"]);
        new byte[] { 0xFF, 0x7F, 0xFF, 0x7F }.CopyTo(bytes, 5 * 256);
        File.WriteAllBytes(_sandbox.Folder["data/S001R04.edf"], bytes);
        _sandbox.Folder.Write("data/S002R04.edf", "<html>");

        var result = _sandbox.Tool("data", "describe", "data", "--json");
        var shown = JsonNode.Parse(result.Output)!;
        Assert.Equal(2, result.ExitCode);
        Assert.Equal(2, (int)shown["subjects"]![0]!["trials"]!["left_hand"]!);
        Assert.Equal(["S001R04.edf: Flat in Cz, for up to 10 s.", "S001R04.edf: Clipped in C3, for up to 0.02 s."], shown["warnings"]!.AsArray().Select(text => $"{text}"));
        Assert.Contains("S002R04.edf: this is an HTML page", result.Error);
    }

    [Fact]
    public void Init_WritesAStudyThatRuns_ForRecordings_AndItsLineageNamesTheirFiles()
    {
        Simulator.Write(_sandbox.Folder["bids"], new() { Subjects = 2, Sessions = 1, Runs = 2, Trials = 6, Rate = 64 });
        Directory.CreateDirectory(_sandbox.Folder["lab #1"]);
        foreach (var path in Directory.GetFiles(_sandbox.Folder["bids"], "*.edf", SearchOption.AllDirectories))
        {
            File.Move(path, _sandbox.Folder[$"lab #1/{Path.GetFileName(path).Replace("sub-", "P").Replace("_ses-1_task-imagery", "")}"]);
        }

        Assert.Contains("left_hand against right_hand for P01, P02", _sandbox.Succeed("init", "lab #1").Output);
        _sandbox.Run("study.yaml");
        var last = JsonNode.Parse(
            _sandbox.Succeed("artifacts", "list", "--workspace", "workspace", "--json").Output)!.AsArray()[^1]!;
        Assert.Contains(
            "P02_run-2_eeg.edf", _sandbox.Succeed("artifacts", "show", $"{last["id"]}", "--workspace", "workspace").Output);
        Assert.Contains("study.yaml exists", _sandbox.Refuse("init", "lab #1"));
    }

    [Fact]
    public void Init_WritesAStudyThatRuns_ForOneSubjectsCutTrials()
    {
        var random = new Random(Seed: 1);
        Common.AtomicFile.Write(_sandbox.Folder["data/anna.mat"], stream => MatWriter.Write(stream,
        [
            ("X", NumberArray.Of<double>([.. Enumerable.Range(0, 200 * 8 * 20).Select(_ => 20 * random.NextDouble())], 200, 8, 20)),
            ("y", NumberArray.Of<double>([.. Enumerable.Range(0, 20).Select(trial => trial % 2.0)])),
            ("Fs", NumberArray.Of(100)),
        ]));
        _sandbox.Succeed("init", "data");
        Assert.Contains("axes: [time, channel, trial]", Read("study.yaml"));
        _sandbox.Run("study.yaml");
    }

    private string Read(string path) => File.ReadAllText(_sandbox.Folder[path]);
}
