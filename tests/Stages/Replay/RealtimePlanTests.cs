using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Tests.Replay;

public sealed class RealtimePlanTests : IDisposable
{
    private readonly SimulatedStudy _study = new();

    [Fact]
    public void Realtime_HasThePapersRows_AndTrainsEachSourceModelOnce()
    {
        var plan = _study.Plan("realtime", "").Plan;
        string[] adapted = ["BaseNet+AdaBN", "BaseNet+EA", "BaseNet+EA+AdaBN", "BaseNet+RA", "BaseNet+RA+AdaBN"];
        var rows = plan.Methods.ToLookup(method => method.AccessName, method => method.Name);
        Assert.Equal(["BaseNet"], rows["none"]);
        Assert.Equal(["RiemannMDM", .. adapted], rows["unlabelled"]);
        Assert.Equal(["RiemannMDM+GR", .. adapted, "BaseNet+EM", "T-TIME", "T-TIME+ensemble"], rows["stream"]);
        Assert.Equal(
            ["RiemannMDM+PAR", "BaseNet", "BaseNet+EA", "BaseNet+RA", "RiemannMDM[within-subject]", "BaseNet[within-subject]"],
            rows["labelled"]);

        // BaseNet for three alignments and within the subject, and five EEGNets; prototypes across and within subjects.
        var trained = plan.Graph.Units.Where(unit => unit is { Stage: StageNames.Train, Name: "sub-01" });
        Assert.Equal([("network", 9), ("prototypes", 2)], trained.CountBy(unit => unit.Recipe.Kind).Select(
            each => (each.Key, each.Value)));
    }

    [Fact]
    public void SubjectsOfOneFold_ShareItsNetwork()
    {
        string[] overrides = ["ingest.simulate.subjects=4", "train.split=k-fold", "train.folds=2"];
        var units = _study.Plan("deep-offline", "EEGNet", overrides).Plan.Graph.Units;
        Assert.Equal(["sub-01", "sub-02"], units.Where(unit => unit.Stage == StageNames.Train).Select(unit => unit.Name));
    }

    [Theory]
    [InlineData("realtime")]
    [InlineData("deep-offline")]
    public void APredictingUnit_ReachesOfItsTarget_OnlyWhatTheAccessAllows(string pipeline)
    {
        var study = _study.Plan(pipeline, "");
        var isStreamed = pipeline == "realtime";
        foreach (var outcome in study.Findings.SelectMany(findings => findings.Outcomes))
        {
            var (method, predicting, _) = Assert.Single(outcome.Predictions!.Methods);
            var seen = FirstPreprocessed(predicting).Where(unit => unit.Name == outcome.Subject).Distinct().ToList();
            string[] allowed = !isStreamed ? ["trials"]
                : method.AccessName == "labelled" ? ["chosen-trials", "labels", "stream"]
                : method.AccessName == "unlabelled" ? ["chosen-trials", "stream"]
                : ["stream"];
            Assert.Equal(allowed, seen.Select(unit => unit.Recipe.Kind).Order());
            Assert.All(seen.Where(_ => isStreamed), unit =>
                Assert.Equal(Enumerable.Range(unit.Recipe.Kind == "stream" ? 12 : 0, 12), TrialsOf(unit)));
        }

        static IEnumerable<Unit> FirstPreprocessed(Unit unit) =>
            unit.Stage is StageNames.Preprocess or StageNames.Ingest ? [unit] : unit.Inputs.SelectMany(FirstPreprocessed);
    }

    [Theory]
    [InlineData("ingest.simulate.sessions=1, ingest.simulate.runs=3", 0, 6, 6)]
    [InlineData("ingest.simulate.sessions=1, ingest.simulate.runs=1", 0, 2, 2)]
    [InlineData("adapt.runs=1, replay.runs=1", 0, 6, 18)]
    public void Calibration_PrecedesTheStream(string overrides, int first, int calibration, int firstTested)
    {
        var units = _study.Plan("realtime", "RiemannMDM+PAR", overrides.Split(", "))
            .Plan.Graph.Units.ToLookup(unit => unit.Recipe.Kind);
        Assert.Equal(Enumerable.Range(first, calibration), TrialsOf(units["labels"].Last()));
        Assert.Equal(firstTested, TrialsOf(units["stream"].First()).First());
    }

    [Fact]
    public void WhereRunsHaveRoles_SourcesGiveTheirCalibrationRuns_AndTheTargetThoseBeforeItsStream()
    {
        var plan = _study.Plan("realtime", "RiemannMDM").Plan;
        RunRole[] roles = [RunRole.Calibration, RunRole.Test, RunRole.Calibration, RunRole.Test];
        var subjects = plan.Cohort.Subjects.Select(
            subject => subject with { Runs = [.. subject.Runs.Zip(roles, (run, role) => run with { Role = role })] });
        plan = plan with { Graph = new(), Cohort = plan.Cohort with { Subjects = [.. subjects] } };
        Families.All.Single(family => family.Selector.Key == "replay.decoder").Plan(plan, plan.Methods);
        var units = plan.Graph.Units.Where(unit => unit.Name == "sub-01").ToLookup(unit => unit.Recipe.Kind);
        Assert.Equal(
            ["0 1 2 3 4 5", "0 1 2 3 4 5 12 13 14 15 16 17"],
            units["chosen-trials"].Select(unit => string.Join(' ', TrialsOf(unit))).Order(StringComparer.Ordinal));
        Assert.Equal([.. Enumerable.Range(6, 6), .. Enumerable.Range(18, 6)], TrialsOf(Assert.Single(units["stream"])));
    }

    [Theory]
    [InlineData("BaseNet", "preprocess.rate=160", "or resample to 128 or 256 Hz")]
    [InlineData("RiemannMDM", "preprocess.rate=250, adapt.method=none", "a multiple of 16, such as 256")]
    [InlineData("RiemannMDM", "feature.window=4", "does not fit a trial of 3.75 s")]
    [InlineData("RiemannMDM", "feature.window=0.03125", "singular covariance over 13 channels")]
    [InlineData("", "adapt.runs=4", "sub-01 has 4 runs with trials, too few for 4 of calibration")]
    [InlineData("", "train.subjects=3", "only 2 subjects are left")]
    [InlineData("", "train.runs=5", "but sub-02 has 4")]
    [InlineData("", "adapt.method=MCC", "cannot decode a stream")]
    [InlineData("", "align.method=EA", "an aligned network cannot work with 'adapt.access: none'")]
    [InlineData("", "ingest.classes=[left_hand,right_hand,feet]", "Set adapt.ensemble to 1")]
    public void WhatCannotWork_IsRefusedWhilePlanning(string methods, string overrides, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => _study.Plan("realtime", methods, overrides.Split(", "))).Message);

    public void Dispose() => _study.Dispose();

    private static int[] TrialsOf(Unit unit) =>
        System.Text.Json.JsonSerializer.Deserialize<int[]>(unit.Settings.Entries.Single(entry => entry.Key == "trials").Value)!;
}
