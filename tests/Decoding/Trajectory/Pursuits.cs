using BciPipeline.Decoding.Trajectory;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Tests.Trajectory;

/// <summary>Small trials in which a few signals follow a wandering target.</summary>
internal static class Pursuits
{
    public const int Signals = 5, Lags = 3, Samples = 60;

    public static Matrix Normal(RandomStream random, int rows, int columns) =>
        new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(_ => random.NextNormal())]);

    public static List<TrainingTrial> Trials(int count, double strength = 1, int seed = 0)
    {
        var (random, mixing) = (new RandomStream(seed, "pursuits"), Normal(new(0, "mixing"), Kinematics.Count, Signals));
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            double[] Axis()
            {
                var (first, second, pace) = (random.NextUniform(0, 7), random.NextUniform(0, 7), random.NextUniform(0.1, 0.2));
                return [.. Enumerable.Range(0, Samples + Lags - 1)
                    .Select(t => Math.Sin(first + (pace * t)) + Math.Sin(second + (0.23 * t)))];
            }

            var kinematics = Kinematics.FromPositions(Axis(), Axis(), rate: 5);
            var signals = (strength * kinematics * mixing) + Normal(random, kinematics.Rows, Signals);
            return new TrainingTrial(new(signals, Lags), kinematics.Block(Lags - 1, 0, Samples, Kinematics.Count));
        })];
    }

    public static TrainingSet Set(IEnumerable<TrainingTrial> trials, int folds = 1)
    {
        var set = new TrainingSet(Signals, Lags, folds);
        set.Add(trials);
        return set;
    }

    /// <summary>The lagged features, written out.</summary>
    public static Matrix Features(TrainingTrial trial) =>
        Matrix.Product(trial.Features.View, Matrix.Identity(Signals * Lags).View);

    public static double[][] Rows(Matrix matrix) => [.. matrix.Values.Chunk(matrix.Columns)];

    public static void AssertClose(Matrix expected, Matrix actual, double tolerance) =>
        Assert.InRange((expected - actual).FrobeniusNorm() / expected.FrobeniusNorm(), 0, tolerance);
}
