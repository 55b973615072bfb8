using BciPipeline.Common;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Gdf;
using BciPipeline.Formats.Mat;

namespace BciPipeline.Benchmarks;

/// <summary>Reading every sample and event of a file as doubles.</summary>
internal sealed class ReadingBenchmark : IBenchmark
{
    public IEnumerable<Row> Run(Bench bench)
    {
        string[] edf = [.. Directory.GetFiles(Bench.RealCohort, "*.edf", SearchOption.AllDirectories).Order().Take(32)];
        var rows = AgainstMne("32 EDF files of eegmmidb", edf);

        // Real samples, joined to the size of a session of BCI IV 2a.
        var runs = edf.Select(FirstChannels).ToList();
        float[][] session = [.. runs[0].Select((_, channel) => runs.SelectMany(run => run[channel]).ToArray())];
        var (gdf, mat) = (Path.Combine(bench.NewFolder(), "session.gdf"), Path.Combine(bench.NewFolder(), "runs.mat"));
        var cues = Enumerable.Range(0, 288).Select(trial => new Event(8 * trial, 4, "769"));
        AtomicFile.Write(
            gdf, file => GdfWriter.Write(file, new([.. session.Select((_, channel) => $"E{channel}")], 250, session, [.. cues])));
        rows.AddRange(AgainstMne("a GDF file of 25 channels and 42 minutes", [gdf]));

        var variables = runs.Take(8).Select((run, i) =>
            ($"run{i}", (ArrayValue)NumberArray.Of<double>([.. run.SelectMany(channel => channel).Select(value => value * 0.0977)], run[0].Length, run.Length)));
        AtomicFile.Write(mat, file => MatWriter.Write(file, variables));
        var ours = Bench.Median(() => ReadArrays(mat));
        return [.. rows, Row.Faster("reading a compressed MAT file of 32 MB of doubles, against SciPy", ours, Peer([mat]), atLeast: 1)];
    }

    /// <summary>The tool reads in blocks. MNE fills one new array, and the second row pays for that memory too.</summary>
    private static List<Row> AgainstMne(string files, string[] paths)
    {
        var peer = Peer(paths);
        Row Timed(string how, Action<string> read) =>
            Row.Faster($"reading {files} {how}, against MNE", Bench.Median(() => Array.ForEach(paths, read)), peer, atLeast: 5);
        return [Timed("in blocks", ReadInBlocks), Timed("into new arrays", ReadWhole)];
    }

    private static double Peer(string[] paths) =>
        double.Parse(Bench.Python(Repository.File("tests/Benchmarks/peers/read_files.py"), paths).Output);

    private static void ReadInBlocks(string path)
    {
        using var recording = RecordingFile.Open(path);
        recording.Scan<double>(recording.Channels, (_, _) => { });
    }

    private static void ReadWhole(string path)
    {
        using var recording = RecordingFile.Open(path);
        var signal = GC.AllocateUninitializedArray<double>(recording.Channels.Count * (int)recording.Channels[0].Samples);
        recording.Read<double>(recording.Channels, 0, signal);
    }

    private static void ReadArrays(string path)
    {
        using var file = ArrayFile.Open(path);
        file.Names.ToList().ForEach(name => file.Numbers(name));
    }

    private static float[][] FirstChannels(string path)
    {
        using var recording = RecordingFile.Open(path);
        return
        [
            .. recording.Channels.Take(25).Select(channel => Array.ConvertAll(recording.Read(channel), value => (float)value)),
        ];
    }
}
