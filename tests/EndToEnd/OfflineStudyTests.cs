namespace BciPipeline.EndToEnd.Tests;

/// <summary>The main job on real recordings.</summary>
public sealed class OfflineStudyTests : IDisposable
{
    private const int TrialsPerSubject = 45;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void All27Algorithms_AgreeWithTheNumPyOracle()
    {
        var data = Repository.Shared("data/eegmmidb");
        _sandbox.Folder.Write("oracle.csv", Python.Run([Repository.Shared("peers/tuned_numpy.py"), data]));
        var oracle = _sandbox.Table("oracle.csv").ToDictionary(Key, row => double.Parse(row["accuracy"]));

        _sandbox.Run(Sandbox.Pipeline("offline-transfer"), "--data", data);

        var ours = _sandbox.Table().Where(row => row["metric"] == "accuracy")
            .GroupBy(Key).ToDictionary(group => group.Key, group => group.Average(row => double.Parse(row["value"])));
        Assert.Equal(oracle.Keys.Order(), ours.Keys.Order());
        Assert.Equal(27, ours.Keys.DistinctBy(key => key.Method).Count());
        Assert.All(
            ours.Keys.Where(key => key.Labelled == 0),
            key => Assert.Equal(oracle[key], ours[key], tolerance: 1.001 / TrialsPerSubject));
        Assert.All(
            ours.Keys.Where(key => key.Labelled > 0).GroupBy(key => key.Method),
            keys => Assert.Equal(keys.Average(key => oracle[key]), keys.Average(key => ours[key]), tolerance: 0.04));

        static (string Method, string Subject, int Labelled) Key(Dictionary<string, string> row) =>
            (row["method"], row["subject"], int.Parse(row["labelled"]));
    }

    [Fact]
    public void SwappingTheTargetsLabels_ChangesNoneOfItsPredictions()
    {
        CopySubjects(4);
        var before = PredictionsOfFirstSubject();
        foreach (var path in Directory.GetFiles(_sandbox.Folder["data/S001"]))
        {
            File.WriteAllBytes(path, WithCuesSwapped(File.ReadAllBytes(path)));
        }

        var after = PredictionsOfFirstSubject();

        Assert.Equal(12 * TrialsPerSubject, before.Count);
        Assert.All(before.Zip(after), pair => Assert.NotEqual(pair.First["label"], pair.Second["label"]));
        Assert.Equal(before.Select(Decision), after.Select(Decision));

        static string Decision(Dictionary<string, string> row) => $"{row["method"]} {row["trial"]} {row["predicted"]} {row["probability"]}";
    }

    [Fact]
    public void ACommonAverage_IsOrdinary_AndIsMentionedOnce()
    {
        CopySubjects(3);

        var result = _sandbox.Run(
            Sandbox.Pipeline("offline-transfer"), "--data", "data", "--set", "preprocess.reference=average", "--set", "adapt.repeats=2");

        Assert.Single(result.Error.Split('\n'), line => line.Contains("rank-deficient"));
        Assert.All(_sandbox.Table(), row => Assert.InRange(double.Parse(row["value"]), -1, 1));
    }

    private static byte[] WithCuesSwapped(byte[] edf)
    {
        for (var i = 0; i < edf.Length - 5; i++)
        {
            if (edf.AsSpan(i, 5) is [0x14, (byte)'T', (byte)'1' or (byte)'2', 0x14, 0])
            {
                edf[i + 2] ^= '1' ^ '2';
            }
        }

        return edf;
    }

    private List<Dictionary<string, string>> PredictionsOfFirstSubject()
    {
        _sandbox.Run(Sandbox.Pipeline("offline-transfer"), "--data", "data", "--set", "adapt.labelled=[0]", "--predictions");
        return _sandbox.Table("out/predictions.csv").FindAll(row => row["subject"] == "S001");
    }

    private void CopySubjects(int count)
    {
        foreach (var subject in Enumerable.Range(1, count).Select(number => $"S{number:000}"))
        {
            Directory.CreateDirectory(_sandbox.Folder[$"data/{subject}"]);
            foreach (var file in new[] { 4, 8, 12 }.Select(run => $"{subject}/{subject}R{run:00}.edf"))
            {
                File.WriteAllBytes(_sandbox.Folder[$"data/{file}"], File.ReadAllBytes(Repository.Shared($"data/eegmmidb/{file}")));
            }
        }
    }
}
