using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Tests.Transfer;

public class CspPipelineTests
{
    // The methods as their papers state them: gradient steps for the Riemannian mean, and wAR in its dual form over all trials.
    private const string Oracle = """
        import numpy as np
        from scipy import linalg

        def spectral(m, f):
            v, u = np.linalg.eigh(m)
            return (u * f(v)[..., None, :]) @ np.swapaxes(u, -1, -2)

        def align(c, name):
            mean = c.mean(0)
            for _ in range(60 if name == "PS" else 0):
                root, w = spectral(mean, np.sqrt), spectral(mean, lambda v: v**-0.5)
                mean = root @ spectral(spectral(w @ c @ w, np.log).mean(0), np.exp) @ root
            w = spectral(mean, lambda v: v**-0.5)
            return c if name == "none" else w @ c @ w

        def lda(x, y, test):
            means = np.stack([x[y == k].mean(0) for k in (0, 1)])
            w = np.linalg.pinv((x - means[y]).T @ (x - means[y]) / (len(y) - 2), 1e-10) @ (means[1] - means[0])
            return (test - means.mean(0)) @ w + np.log(y.sum() / (1 - y).sum())

        def war(xs, ys, xl, yl, xu, yu):
            x, y = np.vstack([xs, xl, xu]), np.concatenate([ys, yl, yu])
            balance = lambda y: np.where(y == 1, (y == 0).sum() / max(y.sum(), 1), 1.0)
            e = np.diag(np.concatenate([balance(ys), 10 * balance(yl), 0 * yu]))
            source, m = np.arange(len(y)) < len(ys), 0
            for weight, chosen in ((2, y >= 0), (1, y == 0), (1, y == 1)):
                v = (chosen & source) / (chosen & source).sum() - (chosen & ~source) / max((chosen & ~source).sum(), 1)
                m = m + weight * np.outer(v, v)
            return 2 * xu @ x.T @ np.linalg.solve((e + 10 * m) @ x @ x.T + 0.1 * np.eye(len(y)), e @ (2 * y - 1))

        signals = [np.float32(s).reshape(-1, data["channels"], 60).astype(float) for s in data["signals"]]
        raw = [np.array([np.cov(trial) for trial in trials]) for trials in signals]
        ys, result = np.concatenate(data["labels"][1:]), {}
        for name in ("none", "EA", "PS"):
            target, *others = [align(c, name) for c in raw]
            source = np.concatenate(others)
            for kind, (a, b, g) in {"CSP": (1, 0, 0), "CCSP": (1, 1, 0), "RCSP": (0.9, 0.1, 0.1)}.items():
                for repeat, draw in enumerate(data["draws"]):
                    guess = None
                    for n in data["budgets"][kind == "CSP":]:
                        known, yl = np.array(draw["trials"][:n], int), np.array(draw["labels"][:n], int)
                        rest, s = np.setdiff1d(np.arange(len(target)), known), []
                        for k in (0, 1):
                            o = a * target[known][yl == k].sum(0) + b * source[ys == k].sum(0)
                            o /= a * (yl == k).sum() + b * (ys == k).sum()
                            s.append((1 - g) * o + g * np.trace(o) / len(o) * np.eye(len(o)))
                        w = linalg.eigh(s[0], s[0] + s[1])[1][:, [0, 1, 2, -3, -2, -1]]
                        w /= np.linalg.norm(w, axis=0)
                        power = [np.einsum("ij,nik,kj->nj", w, c, w) for c in (source, target)]
                        xs, xt = [np.log10(p / p.sum(1, keepdims=True)) for p in power]
                        odds = {"CLDA": lda(np.vstack([xs, xt[known]]), np.concatenate([ys, yl]), xt[rest])}
                        if n:
                            odds["LDA"] = lda(xt[known], yl, xt[rest])
                        if guess is None:
                            guess = np.zeros(len(target), int)
                            guess[rest] = odds["CLDA"] > 0
                        odds["wAR"] = war(xs, ys, xt[known], yl, xt[rest], guess[rest])
                        guess[rest] = odds["wAR"] > 0
                        result |= {f"{name}-{kind}-{c} {n} {repeat if n else 0}": v for c, v in odds.items()}
        """;

    [Fact]
    public void All27Methods_MatchSciPy()
    {
        var (cohort, budgets) = (new Cohort(trials: 31), new[] { 0, 4, 9, 16 });
        var labels = cohort.Subjects.Select(subject => subject.Labels);
        var expected = Python.Evaluate<Dictionary<string, double[]>>(
            Oracle, new { cohort.Signals, cohort.Channels, labels, cohort.Fold("none", budgets).Draws, budgets });
        var actual = (
            from alignment in Catalogue.Alignments.Take(3)
            from spatial in Catalogue.SpatialFilters.Take(3)
            from p in Run(cohort.Fold(alignment.Name, budgets), spatial.Name, "LDA", "CLDA", "wAR")
            select ($"{alignment.Name}-{spatial.Name}-{p.Head} {p.Budget} {p.Repeat}", p.LogOdds)).ToDictionary();

        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        Assert.All(expected, pair =>
        {
            var tolerance = (pair.Key.Contains(" 0 ") ? 1e-6 : 1e-3) * pair.Value.Max(Math.Abs);
            Assert.Equal(pair.Value, actual[pair.Key].Select(value => (double)value), (x, y) => Math.Abs(x - y) <= tolerance);
        });
    }

    [Theory]
    [InlineData("LDA")]
    [InlineData("CLDA")]
    [InlineData("wAR")]
    public void AClassifier_GivesTheSameBits_WhicheverOthersRun(string classifier)
    {
        var fold = new Cohort().Fold("EA", [0, 2, 10], repeats: 7);
        var together = Run(fold, "RCSP", "wAR", "CLDA", "LDA").Where(p => p.Head == classifier);
        Assert.Equal(together.SelectMany(p => p.LogOdds), Run(fold, "RCSP", classifier).SelectMany(p => p.LogOdds));
    }

    [Fact]
    public void ARepeat_IsUnaffectedByTheOtherDraws()
    {
        var fold = new Cohort().Fold("EA", [0, 4, 8], repeats: 6);
        var alone = Run(fold with { Draws = [fold.Draws[5]] }, "CCSP", "wAR").Where(p => p.Budget > 0);
        Assert.Equal(
            Run(fold, "CCSP", "wAR").Where(p => p.Repeat == 5).SelectMany(p => p.LogOdds), alone.SelectMany(p => p.LogOdds));
    }

    [Theory]
    [InlineData("none", "CSP")]
    [InlineData("EA", "CCSP")]
    [InlineData("PS", "CCSP")]
    public void RankDeficientTrials_DecodeLikeTheirSubspace(string alignment, string spatial)
    {
        // Twelve channels that span ten dimensions: one is flat, and the rest sum to zero, as after a common average.
        var centring = new Matrix(12, 12);
        for (var i = 0; i < 11 * 11; i++)
        {
            centring[1 + (i / 11), 1 + (i % 11)] = (i / 11 == i % 11 ? 1 : 0) - (1 / 11.0);
        }

        var deficient = new Cohort(montage: SymmetricEigen.Of(centring).Range().Transposed());
        Assert.Equal(10, Catalogue.Alignments.Named(alignment).Method.Fit(deficient.Subjects[0].Covariances).Rank);
        Assert.Equal(
            Run(new Cohort().Fold(alignment, [0, 8]), spatial, "CLDA").SelectMany(p => p.LogOdds),
            Run(deficient.Fold(alignment, [0, 8]), spatial, "CLDA").SelectMany(p => p.LogOdds),
            (x, y) => Math.Abs(x - y) < 1e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Decoding_Survives_AFlatChannelAndAFlatTrialInOneSubject(int subject)
    {
        var cohort = new Cohort();
        var signal = cohort.Signals[subject];
        Array.Clear(signal, 0, cohort.Channels * Cohort.Samples);
        for (var start = 5 * Cohort.Samples; start < signal.Length; start += cohort.Channels * Cohort.Samples)
        {
            Array.Fill(signal, 7f, start, Cohort.Samples);
        }

        cohort.Subjects[subject] = new(
            Covariances.CovarianceSet.FromTrials(signal, cohort.Channels, Cohort.Samples), cohort.Subjects[subject].Labels);
        string[] alignments = ["none", "EA", "PS"], filters = ["CSP", "CCSP", "RCSP"];
        foreach (var (alignment, spatial) in alignments.SelectMany(a => filters.Select(s => (a, s))))
        {
            var predictions = Run(cohort.Fold(alignment, [0, 2, 16]), spatial, "LDA", "CLDA", "wAR");
            Assert.All(predictions.SelectMany(p => p.LogOdds), value => Assert.True(float.IsFinite(value)));
            Assert.InRange(cohort.Accuracy(predictions.Where(p => p.Budget == 16)), 0.75, 1);
        }
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(4, 10)]
    public void Decoding_Works_WithFewChannelsOrMoreClasses(int classes, int channels)
    {
        var cohort = new Cohort(trials: 48, channels: channels, classes: classes);
        Assert.All(
            Run(cohort.Fold("EA", [0, 8]), "CCSP", "CLDA", "wAR").GroupBy(p => p.Head),
            predictions => Assert.InRange(cohort.Accuracy(predictions), 0.8, 1));
    }

    private static IReadOnlyList<Predictions> Run(Fold fold, string spatial, params string[] classifiers) =>
        Cohort.Run([fold], spatial, [.. classifiers.Select(name => new Head(name, Catalogue.Classifiers.Named(name)))]);
}
