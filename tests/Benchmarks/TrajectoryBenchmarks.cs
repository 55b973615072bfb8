using BciPipeline.Decoding.Trajectory;
using BciPipeline.Formats.Npy;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Benchmarks;

/// <summary>Choosing the components of REW-PLS at 588 features and 200,000 samples, beside scikit-learn.</summary>
internal sealed class PlsSelectionBenchmark : IBenchmark
{
    private const int Signals = 84, Lags = 7, Samples = 460, TrialCount = 435, Folds = 10, PeerComponents = 2;

    public IEnumerable<Row> Run(Bench bench)
    {
        // The whole selection would take the peer many minutes, so its time here is a lower bound.
        var trials = Trials().ToList();
        yield return Row.Faster(
            $"REW-PLS, 10-fold selection among 100 components, against 10 × one fold of scikit-learn with only {PeerComponents}",
            Bench.Median(() => Learn(trials).CrossValidate(PlsAlgorithm.Kernel, 100), repeats: 3),
            Folds * PeerSeconds(bench, trials),
            atLeast: 5);

        var (once, tenfold) = (Megabytes(trials, copies: 1), Megabytes(trials, copies: 10));
        yield return new(
            "REW-PLS, memory held at 2,000,000 samples against 200,000",
            $"{tenfold:F1} MB", $"{once:F1} MB", $"{tenfold / once:F2}×", "≤ 1.05×", tenfold <= 1.05 * once);
    }

    /// <summary>Correlated noise, in which six weak sources follow a smooth target.</summary>
    private static IEnumerable<TrainingTrial> Trials()
    {
        var random = new RandomStream(0, "benchmark");
        Matrix Normal(int rows, int columns) =>
            new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(_ => random.NextNormal())]);
        double[] Axis(double phase, double hertz) =>
            [.. Enumerable.Range(0, Samples + Lags - 1).Select(t => double.SinPi(phase + (hertz * t / 10)))];
        var (sources, mixing) = (0.3 * Normal(Kinematics.Count, Signals), Normal(Signals, Signals));
        for (var trial = 0; trial < TrialCount; trial++)
        {
            var kinematics = Kinematics.FromPositions(
                Axis(random.NextUniform(0, 2), random.NextUniform(0.2, 0.4)),
                Axis(random.NextUniform(0, 2), random.NextUniform(0.2, 0.4)), 20);
            var signals = (kinematics * sources) + (Normal(kinematics.Rows, Signals) * mixing);
            yield return new(new(signals, Lags), kinematics.Block(Lags - 1, 0, Samples, Kinematics.Count));
        }
    }

    /// <summary>The peer's own clock leaves out its start and its reading of the data.</summary>
    private static double PeerSeconds(Bench bench, List<TrainingTrial> trials)
    {
        var folder = bench.NewFolder();
        void Save(string name, List<Matrix> parts) => NpyFile.Write<double>(
            Path.Combine(folder, $"{name}.npy"), Matrix.Stack(parts).Values, [parts.Count, parts[0].Rows, parts[0].Columns]);
        Save("signals", trials.ConvertAll(trial => trial.Features.Signals));
        Save("kinematics", trials.ConvertAll(trial => trial.Kinematics));
        var script = Repository.File("tests/Benchmarks/peers/pls_selection.py");
        return double.Parse(Bench.Python(script, [folder, $"{Lags}", $"{PeerComponents}"]).Output);
    }

    private static TrainingSet Learn(IEnumerable<TrainingTrial> trials)
    {
        var set = new TrainingSet(Signals, Lags, Folds);
        set.Add(trials);
        return set;
    }

    /// <summary>Each trial is a fresh copy, so that any that the set kept would count.</summary>
    private static double Megabytes(List<TrainingTrial> trials, int copies)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var set = Learn(Enumerable.Repeat(trials, copies).SelectMany(all => all)
            .Select(trial => new TrainingTrial(new(trial.Features.Signals.Clone(), Lags), trial.Kinematics.Clone())));
        var held = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(set);
        return held / 1e6;
    }
}

/// <summary>The shipped study, with the simulation of its cohort.</summary>
internal sealed class PursuitStudyBenchmark : IBenchmark
{
    public IEnumerable<Row> Run(Bench bench) =>
        [Row.Within("the shipped trajectory study, 16 methods", Bench.Study("trajectory").Seconds, atMost: 90)];
}

/// <summary>The same at the paper's size, for which the scratch folder needs about 13 GB.</summary>
internal sealed class LongTrajectoryBenchmark : IBenchmark
{
    public IEnumerable<Row> Run(Bench bench)
    {
        const string Study = "the trajectory study at the paper's size, 4 × 9,000 chance models";
        var run = Bench.Study("trajectory-full");
        yield return Row.Within(Study, run.Seconds, atMost: 30 * 60);
        yield return Row.Memory($"{Study}: peak memory", run.PeakMegabytes, atMost: 2000);
    }
}
