namespace BciPipeline.Stages.Tests.Transfer;

/// <summary>
/// Whole methods on real recordings against oracle.py, with the first subject as the target and two more as the source.
/// </summary>
public sealed class OracleTests : IDisposable
{
    private const string Few = "preprocess.channels: [FC5, FC3, FC1, FCz, FC2, FC4, FC6, C5, C3, C1, Cz, C2]";

    private const string Prelude = """
        import os
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        sys.path += data["folders"]
        import eegmmidb
        from oracle import *
        from sklearn import covariance, linear_model, svm
        def load(runs):
            eegmmidb.RUNS = runs
            return [eegmmidb.trials(Path(data["root"], f"S00{n}")) for n in (1, 2, 3)]
        hands, limbs = load((4, 8, 12)), load((6,))
        four = [(np.vstack([x[:15], z]), np.hstack([y[:15], w + 2])) for (x, y), (z, w) in zip(hands, limbs)]
        EA, PS, NONE = (lambda c: c.mean(0)), riemann_mean, (lambda c: np.eye(c.shape[1]))
        def fold(align, budget=0, estimate=covariances, channels=64, online=False, subjects=hands):
            target, *others = [estimate(x[:, :channels]) for x, _ in subjects]
            source = np.vstack([whiten(c, align(c)) for c in others])
            target = whiten(target, align(target[:budget] if online else target))
            return source, np.hstack([y for _, y in subjects[1:]]), target, subjects[0][1][:budget]
        def shrunk(method):
            return lambda trials: np.array([method(trial.T)[0] for trial in trials])
        def vectors(source, labels, target, known, at=NONE):
            reference = at(source)
            return tangent(whiten(source, reference)), labels, tangent(whiten(target, reference)), known
        def bank(*edges):
            parts = [ccsp(*fold(EA, estimate=lambda x: band_covariances(x, *band), channels=12)) for band in zip(edges, edges[1:])]
            return np.hstack([p[0] for p in parts]), parts[0][1], np.hstack([p[2] for p in parts]), parts[0][3]
        result = [np.ravel(eval(expression)) for expression in data["expressions"]]
        """;

    private const string FourClasses = "ingest: { classes: [left_hand, right_hand, both_hands, feet], runs: [4, 6] }";

    /// <summary>Settings, the oracle's expression, and the largest error as a share of the largest log-odds.</summary>
    private static readonly (string Settings, string Oracle, double Tolerance)[] Cases =
    [
        ("align.method: EA, train.classifier: MDM", "mdm(*fold(EA))", 1e-4),
        ("align.method: PS, train: { spatial: TS, classifier: LR }", "logistic(*vectors(*fold(PS)))", 1e-3),
        ($"{Few}, train: {{ spatial: TS, classifier: LR }}, adapt.labelled: [8]",
            "logistic(*vectors(*fold(NONE, 8, channels=12), PS))", 1e-3),
        ("align.method: EA, feature.shrinkage: LW", "lda(*ccsp(*fold(EA, estimate=shrunk(covariance.ledoit_wolf))))", 1e-4),
        ("align.method: EA, feature.shrinkage: OAS", "lda(*ccsp(*fold(EA, estimate=shrunk(covariance.oas))))", 1e-4),
        ("align.method: EA, train.selection: ReliefF, adapt.labelled: [20]",
            "lda(*relieff(*ccsp(*fold(EA, 20), 20), False))", 1e-3),
        ("align.method: EA, train.selection: CReliefF, adapt.labelled: [8]",
            "lda(*relieff(*ccsp(*fold(EA, 8), 20), True))", 1e-3),
        ("align.method: EA, train.selection: MI", "lda(*informative(*ccsp(*fold(EA), 20)))", 1e-3),
        ("align.method: EA, train.classifier: sLDA", "shrinkage_lda(*ccsp(*fold(EA)))", 1e-4),
        ("align.method: EA, train.classifier: OwAR, adapt.labelled: [8]", "online_war(*ccsp(*fold(EA, 8, online=True)))", 1e-3),
        ($"{Few}, align.method: PS, adapt: {{ access: labelled, labelled: [8] }}",
            "lda(*ccsp(*fold(PS, 8, channels=12, online=True)))", 1e-3),
        ("align.method: EA, train.classifier: wAR+RBF, adapt.labelled: [8]", "rbf_war(*ccsp(*fold(EA, 8)))", 1e-3),
        ("align.method: EA, train.classifier: LbfgsLR",
            "standardised(linear_model.LogisticRegression(), *ccsp(*fold(EA)))", 1e-2),
        ($"{Few}, align.method: EA, train.classifier: LinearSVM",
            "standardised(svm.SVC(kernel='linear'), *ccsp(*fold(EA, channels=12)))", 0.15),
        ($"{Few}, align.method: PS, train: {{ spatial: MEKT, classifier: sLDA }}",
            "mekt(*vectors(*fold(PS, channels=12)))", 1e-3),
        ($"{Few}, align.method: EA, feature: {{ kind: filter-bank, bands: [8, 13, 30] }}", "lda(*bank(8, 13, 30))", 1e-4),
        ($"{Few}, {FourClasses}, align.method: EA", "lda(*ccsp(*fold(EA, channels=12, subjects=four)))", 1e-4),
        ($"{Few}, {FourClasses}, align.method: EA, train.classifier: MDM", "mdm(*fold(EA, channels=12, subjects=four))", 1e-4),
        ($"{Few}, {FourClasses}, align.method: EA, train: {{ spatial: TS, classifier: LR }}",
            "logistic(*vectors(*fold(EA, channels=12, subjects=four)))", 1e-3),
    ];

    private readonly StudyRunner _runner = new();

    public void Dispose() => _runner.Dispose();

    [Fact]
    public void TheLogOdds_AgreeWithNumPyAndScikitLearn()
    {
        var root = Repository.Shared("data/eegmmidb");
        string[] folders = [Repository.Shared("peers"), Repository.File("tests/Stages/Transfer")];
        var oracle = Python.Evaluate<double[][]>(Prelude, new { root, folders, expressions = Cases.Select(each => each.Oracle) });

        Assert.All(Cases.Zip(oracle), pair =>
        {
            var ((settings, _, tolerance), expected) = pair;
            var actual = _runner.Predict(root, $"ingest.subjects: [1-3], {settings}", "S001").Single().Set.LogOdds.ToArray();
            Assert.Equal(expected.Length, actual.Length);
            Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs), 0, tolerance);
        });
    }
}
