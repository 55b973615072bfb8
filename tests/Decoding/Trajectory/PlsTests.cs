using BciPipeline.Decoding.Trajectory;
using BciPipeline.Numerics.LinearAlgebra;
using static BciPipeline.Decoding.Tests.Trajectory.Pursuits;

namespace BciPipeline.Decoding.Tests.Trajectory;

public sealed class PlsTests
{
    private readonly List<TrainingTrial> _trials = Trials(12);

    [Fact]
    public void KernelFitAndCurve_AgreeWithScikitLearn_AndSimplsWithItsDefinition()
    {
        var expected = Python.Evaluate<double[][]>("""
            import numpy as np
            from sklearn.cross_decomposition import PLSRegression
            X, Z, fold = np.array(data["x"]), np.array(data["z"]), np.repeat(np.arange(12) % 4, 60)
            def coefficients(x, z, a):
                pls = PLSRegression(a, scale=False, tol=1e-26, max_iter=20000).fit(x, z / z.std(0))
                return pls.x_rotations_ @ pls.y_loadings_.T * z.std(0)
            def r(f, a):
                estimate = X[fold == f] @ coefficients(X[fold != f], Z[fold != f], a)
                return [np.corrcoef(estimate[:, k], Z[fold == f, k])[0, 1] for k in range(4)]
            x, z = X - X.mean(0), Z - Z.mean(0)
            S, R = x.T @ (z / z.std(0)), np.zeros((15, 0))
            for _ in range(4):
                P = x.T @ x @ R
                R = np.column_stack([R, np.linalg.svd(S - P @ np.linalg.pinv(P) @ S)[0][:, 0]])
            simpls = R @ np.linalg.lstsq(x @ R, z, rcond=None)[0]
            curve = [np.mean([r(f, a) for f in range(4)]) for a in range(1, 6)]
            result = [coefficients(X, Z, 4).T.ravel(), curve, simpls.T.ravel()]
            """, new
        {
            x = _trials.SelectMany(trial => Rows(Features(trial))),
            z = _trials.SelectMany(trial => Rows(trial.Kinematics)),
        });

        var set = Set(_trials, folds: 4);
        AssertClose(new(6, 15, expected[0]), Coefficients(set, 4), 1e-9);
        AssertClose(new(1, 5, expected[1]), new(1, 5, set.CrossValidate(PlsAlgorithm.Kernel, 5)), 1e-9);
        AssertClose(new(6, 15, expected[2]), PlsAlgorithm.Simpls.Fit(set.Whole(), 4).Coefficients(), 1e-9);
    }

    [Fact]
    public void Batches_InAnyOrder_EqualOnePassOverTheWrittenOutLags()
    {
        var batched = new TrainingSet(Signals, Lags, folds: 3);
        Array.ForEach([_trials[7..], _trials[..1], _trials[1..7]], batch => batched.Add(batch));
        var once = new TrainingSet(Signals * Lags, lags: 1, folds: 1);
        once.Add([new(
            new(Matrix.Stack(_trials.ConvertAll(Features)), 1), Matrix.Stack(_trials.ConvertAll(trial => trial.Kinematics)))]);

        AssertClose(once.Whole().XX, batched.Whole().XX, 1e-13);
        AssertClose(Coefficients(once, 8), Coefficients(batched, 8), 1e-10);
    }

    [Fact]
    public void Forgetting_ByAHalf_EqualsLearningTheNewBatchTwice()
    {
        var forgetful = Set(_trials[..6]);
        forgetful.Add(_trials[6..], forgetting: 0.5);
        var twice = Set([.. _trials, .. _trials[6..]]);

        AssertClose(Coefficients(twice, 5), Coefficients(forgetful, 5), 1e-10);
    }

    [Theory]
    [InlineData("REW-PLS")]
    [InlineData("SIMPLS")]
    public void Fit_StopsAtTheRank_WithLeastSquares_WhenTheFeaturesAreSingular(string name)
    {
        var widening = Normal(new(0, "widening"), Signals, 8);
        var set = new TrainingSet(8, Lags, folds: 1);
        set.Add(_trials.Select(trial => trial with { Features = new(trial.Features.Signals * widening, Lags) }));
        var scatter = set.Whole();

        var pls = TrajectoryCatalogue.Regressions.Named(name).Method.Fit(scatter, 24);

        Assert.Equal(Signals * Lags, pls.Components);
        AssertClose(scatter.ZX * SymmetricEigen.Of(scatter.XX).PseudoInverse(), pls.Coefficients(), 1e-6);
    }

    [Fact]
    public void CrossValidation_FindsNothing_WhenSignalsOnlyIdentifyTheirTrial()
    {
        // Slow noise lets a regression memorise trials, so a split by sample would score near 1 here.
        var random = new Numerics.RandomStream(0, "slow");
        var set = new TrainingSet(200, lags: 1, folds: 10);
        set.Add(Enumerable.Range(0, 40).Select(_ =>
        {
            var course = Normal(random, 20, 2);
            return new TrainingTrial(new(course * Normal(random, 2, 200), 1), course * Normal(random, 2, 6));
        }));

        Assert.All(set.CrossValidate(PlsAlgorithm.Kernel, 30), r => Assert.InRange(r, -0.25, 0.25));
    }

    [Fact]
    public void ShuffledModels_EqualFitsOnSwappedTrials()
    {
        var random = new Numerics.RandomStream(3, "order");
        var scatter = Set(_trials).Whole();

        var models =
            PlsAlgorithm.Kernel.Fit(scatter, Shuffles.Centre(Shuffles.Products(_trials, 3, new(3, "order")), scatter), 4);

        Assert.Equal(3, models.Length);
        Assert.All(models, model =>
        {
            var swapped =
                _trials.Zip(random.Permutation(12), (trial, other) => trial with { Kinematics = _trials[other].Kinematics });
            AssertClose(Coefficients(Set(swapped), 4), model.Coefficients(), 1e-9);
        });
    }

    [Fact]
    public void Patterns_AtFullRank_AreTheCovarianceWithWhitenedKinematics()
    {
        var scatter = Set(_trials).Whole();
        var expected = SymmetricEigen.Of(1 / scatter.Count * scatter.ZZ).InverseRoot() * (1 / scatter.Count * scatter.ZX);

        AssertClose(expected, TrajectoryDecoder.Patterns(scatter, PlsAlgorithm.Kernel.Fit(scatter, 15)), 1e-8);
    }

    [Fact]
    public void Knee_IsWhereTwoLinesMeet()
    {
        static double[] Saturating(int length) => [.. Enumerable.Range(1, length).Select(a => 1 - Math.Exp(-a / 8.0))];

        Assert.Equal(7, Knee.Of([30, 27, 24, 21, 18, 15, 12, 10, 8, 6, 4, 2, 0]));
        Assert.Equal([1, 2, 15, 19, 21], new[] { 1, 2, 50, 100, 200 }.Select(length => Knee.Of(Saturating(length))));
    }

    [Theory]
    [InlineData("Gen", "PQ", "PQ")]
    [InlineData("GenC", "PQ", "PQ a b")]
    [InlineData("Ind", "PQ", "b")]
    [InlineData("IndC", "PQ", "a b")]
    public void Strategy_ChoosesItsBlocks(string name, string atFirst, string afterTwoSessions)
    {
        string Batches(char[] own) =>
            string.Join(' ', TrajectoryCatalogue.Strategies.Named(name).Method.Batches(['P', 'Q'], own)
                .Select(batch => string.Concat(batch)));

        Assert.Equal((atFirst, afterTwoSessions), (Batches([]), Batches(['a', 'b'])));
    }

    private static Matrix Coefficients(TrainingSet set, int components) =>
        PlsAlgorithm.Kernel.Fit(set.Whole(), components).Coefficients();
}
