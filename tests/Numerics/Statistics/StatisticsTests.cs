using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Numerics.Tests.Statistics;

public class StatisticsTests
{
    private static readonly Alternative[] Alternatives = [Alternative.TwoSided, Alternative.Greater, Alternative.Less];

    [Fact]
    public void SummariesAndTests_AgreeWithSciPy()
    {
        var random = new Random(1);
        // Sixteenths give ties and zeros that are exact in binary, so SciPy sees the same ones.
        double[] Draw(int n, bool coarse) =>
            [.. Enumerable.Range(0, n).Select(_ => coarse ? random.Next(16) / 16.0 : random.NextDouble())];
        var cases = (from n in new[] { 4, 9, 15, 16, 40, 109 }
                     from coarse in new[] { false, true }
                     select new { X = Draw(n, coarse), Y = Draw(n, coarse) }).ToArray();

        var expected = Python.Evaluate<double[][]>("""
            import itertools, numpy as np
            from scipy import stats
            def signed_rank(d, side):
                d = d[d != 0]
                if len(d) > 15:
                    return stats.wilcoxon(d, alternative=side, method="approx", correction=False).pvalue
                ranks = stats.rankdata(abs(d))
                if len(set(ranks)) == len(d):
                    return stats.wilcoxon(d, alternative=side, method="exact").pvalue
                sums = np.array(list(itertools.product([0, 1], repeat=len(d)))) @ ranks
                less, greater = np.mean(sums <= ranks[d > 0].sum()), np.mean(sums >= ranks[d > 0].sum())
                return {"less": less, "greater": greater, "two-sided": min(1, 2 * min(less, greater))}[side]
            result = []
            for case in data:
                x, y = np.array(case["x"]), np.array(case["y"])
                row = [x.mean(), x.std(ddof=1), *stats.t.interval(0.95, len(x) - 1, x.mean(), stats.sem(x))]
                row += [np.median(x), np.quantile(x, 0.9), (x - y).mean() / (x - y).std(ddof=1)]
                for side in ["two-sided", "greater", "less"]:
                    row += [*stats.ttest_rel(x, y, alternative=side), *stats.pearsonr(x, y, alternative=side)]
                    row += [signed_rank(x - y, side)]
                result.append(row)
            """, cases);

        foreach (var (sample, row) in cases.Zip(expected))
        {
            var (x, y, estimate) = (sample.X, sample.Y, Estimate.Of(sample.X));
            List<double> actual = [estimate.Mean, estimate.StandardDeviation, estimate.Low, estimate.High];
            actual.AddRange([Descriptive.Median(x), Descriptive.Quantile(x, 0.9), Paired.EffectSize(x, y)]);
            foreach (var side in Alternatives)
            {
                var (t, r) = (Paired.TTest(x, y, side), Correlation.Test(x, y, side));
                actual.AddRange([t.Statistic, t.P, r.Statistic, r.P, Paired.Wilcoxon(x, y, side).P]);
            }

            Assert.Equal(row, actual, (a, b) => Math.Abs(a - b) < 1e-7);
        }
    }

    [Fact]
    public void ClassificationMetrics_AgreeWithScikitLearn()
    {
        var random = new Random(2);
        var cases = (from classes in new[] { 2, 3, 5 }
                     from n in new[] { 7, 45, 512, 700 }
                     select new
                     {
                         Classes = classes,
                         Labels = Enumerable.Range(0, n).Select(i => i < classes ? i : random.Next(classes)).ToArray(),
                         Predicted = Enumerable.Range(0, n).Select(_ => random.Next(classes)).ToArray(),
                         Scores = Enumerable.Range(0, n * classes).Select(_ => random.Next(32) / 32f).ToArray(),
                     }).ToArray();

        var expected = Python.Evaluate<double[][]>("""
            import numpy as np
            from scipy import stats
            from sklearn import metrics as m
            result = []
            for case in data:
                y, p, k = np.array(case["labels"]), case["predicted"], case["classes"]
                scores = np.array(case["scores"])
                result.append([m.accuracy_score(y, p), m.balanced_accuracy_score(y, p), m.cohen_kappa_score(y, p),
                               m.roc_auc_score(y == 1, scores[:len(y)]), m.roc_auc_score(np.eye(k)[y], scores.reshape(-1, k)),
                               stats.binom.ppf(0.95, len(y), 1 / k) / len(y)])
            """, cases);

        foreach (var (sample, row) in cases.Zip(expected))
        {
            var (labels, classes) = (sample.Labels, sample.Classes);
            var scores = ClassificationScores.Of(labels, sample.Predicted, classes);
            double[] actual =
            [
                scores.Accuracy, scores.BalancedAccuracy, scores.Kappa,
                RocAuc.Binary(labels, sample.Scores.AsSpan(0, labels.Length)),
                RocAuc.OneVersusRest(labels, sample.Scores, classes),
                Chance.Threshold(labels.Length, 1.0 / classes),
            ];
            Assert.Equal(row, actual, (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Fact]
    public void Corrections_FollowTheirDefinitions_AndPassOverNaN()
    {
        double[] p = [0.04, double.NaN, 0.01, 0.03, 0.6];

        Assert.Equal([0.09, double.NaN, 0.04, 0.09, 0.6], MultipleTesting.Holm(p).Select(value => Math.Round(value, 9)));
        Assert.Equal(
            [0.0533, double.NaN, 0.04, 0.0533, 0.6], MultipleTesting.BenjaminiHochberg(p).Select(value => Math.Round(value, 4)));
    }

    [Fact]
    public void PairedTests_FindNothing_WhenSamplesDifferByRoundingAlone()
    {
        double[] x = [0.1 + 0.2, 0.1 + 0.2, 0.1 + 0.2], y = [0.3, 0.3, 0.3];

        Assert.Equal(new Significance(0, 1), Paired.TTest(x, y));
        Assert.Equal(new Significance(0, 1), Paired.Wilcoxon(x, y));
    }

    [Fact]
    public void Wilcoxon_TiesDifferences_ThatAreEqualInDecimal() =>
        Assert.Equal(1.5, Paired.Wilcoxon([0.7, 0.1], [0.6, 0.2]).Statistic);

    [Fact]
    public void TTest_IsCertain_WhenEveryPairDiffersAlike() => Assert.Equal(0, Paired.TTest([2, 3, 4], [1, 2, 3]).P);

    [Fact]
    public void Results_AreNaN_WhereTheyAreUndefined()
    {
        double[] undefined =
        [
            Estimate.Of([1]).Low, Descriptive.Median([]), Paired.TTest([1], [2]).P, Paired.Wilcoxon([], []).P,
            Correlation.Pearson([0.1, 0.1, 0.1], [1, 2, 3]), ClassificationScores.Of([1, 1], [1, 1], 2).Kappa,
            RocAuc.Binary([1, 1], [0.2f, 0.4f]), RocAuc.Binary([0, 1], [float.NaN, 0.4f]),
        ];

        Assert.All(undefined, value => Assert.Equal(double.NaN, value));
    }

    [Fact]
    public void ClassificationMetrics_AllocateNothing()
    {
        int[] labels = [0, 1, 1, 0];
        float[] scores = [0.1f, 0.9f, 0.3f, 0.4f];
        double Score() => ClassificationScores.Of(labels, labels, 2).Kappa + RocAuc.Binary(labels, scores);
        Score();

        var before = GC.GetAllocatedBytesForCurrentThread();
        var sum = Score();

        Assert.Equal((before, 1.75), (GC.GetAllocatedBytesForCurrentThread(), sum));
    }
}
