using BciPipeline.Formats.Npy;
using BciPipeline.Numerics.Geometry;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Benchmarks;

/// <summary>The Riemannian methods beside NumPy, the online study beside the offline one, and their memory.</summary>
internal sealed class TransferBenchmark : IBenchmark
{
    private static readonly string Peer = Repository.File("tests/Benchmarks/peers/riemann_numpy.py");

    public IEnumerable<Row> Run(Bench bench)
    {
        yield return Mean(bench);
        var (ours, theirs) = Bench.InTurn(
            () => Bench.Study("riemannian", "--data", Bench.RealCohort, "--methods", "PS-TS-LR", "--set", "adapt.labelled=[0]"),
            () => Bench.Python(Peer, ["tangent", Bench.Shared("peers"), Bench.RealCohort]));
        yield return Row.Faster("tangent space and logistic regression, 16 real subjects, against tuned NumPy", ours, theirs, atLeast: 2);

        var (online, offline) = Bench.InTurn(
            () => Bench.Study("online-transfer", "--data", Bench.RealCohort), () => Bench.Study("offline-transfer", "--data", Bench.RealCohort));
        yield return Row.Relative("online-transfer against offline-transfer, 16 real subjects", online, offline, atMost: 3);
    }

    /// <summary>Both start from the covariances in memory. The peer uses every core, and the tool one.</summary>
    private static Row Mean(Bench bench)
    {
        var folder = bench.NewFolder();
        Bench.StudyIn(folder, "offline-transfer", "--data", bench.MadeCohort(30),
            "--methods", "EA-CCSP-CLDA", "--set", "adapt.labelled=[0]");
        List<Matrix> covariances =
        [
            .. Directory.GetFiles(
                Path.Combine(folder, "workspace/artifacts/align"), "covariances.npy", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .SelectMany(file => NpyFile.Read<double>(file).Values.Chunk(PackedSymmetric.Length(64)))
                .Take(1000).Select(packed => PackedSymmetric.Unpack(packed)),
        ];
        var path = Path.Combine(folder, "thousand.npy");
        NpyFile.Write<double>(path, Matrix.Stack(covariances).Values, covariances.Count, 64, 64);

        var trace = 0.0;
        var seconds = Bench.Median(() => trace = Riemann.Mean(covariances).Trace(), repeats: 3);
        var peer = Array.ConvertAll(Bench.Python(Peer, ["mean", path]).Output.Split(' '), double.Parse);
        return Math.Abs((peer[1] / trace) - 1) < 1e-6
            ? Row.Faster(
                "the Riemannian mean of 1,000 covariances of 64 channels, against tuned NumPy", seconds, peer[0], atLeast: 2)
            : throw new InvalidOperationException($"The means differ: their traces are {trace} and {peer[1]}.");
    }
}
