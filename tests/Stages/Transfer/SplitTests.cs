using BciPipeline.Datasets.Simulation;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;
using static BciPipeline.Stages.Tests.Transfer.SimulatedCohorts;

namespace BciPipeline.Stages.Tests.Transfer;

/// <summary>Whom each split and each tuning learns from, and the studies that are refused before any work.</summary>
[Collection<SharingCohorts>]
public sealed class SplitTests(SimulatedCohorts cohorts)
{
    private const string Tuned = "align.method: EA, train: { classifier: LR, penalty: [0.001, 1000], tune: [train.penalty] }";

    private readonly StudyRunner _runner = cohorts.Runner;

    [Theory]
    [InlineData("train.split: leave-one-subject-out", "sub-02 sub-03 sub-04 sub-05 sub-06")]
    [InlineData("train: { split: k-fold, folds: 3 }", "sub-02 sub-03 sub-05 sub-06")]
    public void AtBudgetZero_AFoldReadsOnlyTheLabelsOfItsSources(string split, string sources) =>
        Assert.Equal(sources, LabelsReadForTarget(_runner.Plan(cohorts.WithEffect, split)));

    [Fact]
    public void WithinASubject_NobodyElseIsRead_AndBudgetZeroHasNoRows()
    {
        const string Settings = "train.split: within-subject, adapt.labelled: [0, 20]";

        Assert.Equal(Target, LabelsReadForTarget(_runner.Plan(cohorts.WithEffect, Settings)));
        var predicted = Assert.Single(_runner.Predict(cohorts.WithEffect, Settings, Target));
        Assert.Equal(Enumerable.Range(20, 28), predicted.Set.Trials.ToArray());
    }

    [Fact]
    public void AcrossSessions_TheLaterSessionIsTested()
    {
        var predicted = Assert.Single(_runner.Predict(cohorts.TwoSessions, "train.split: cross-session", Target));

        Assert.Equal("2", predicted.Session);
        Assert.Equal(Enumerable.Range(TrialsInARun, TrialsInARun), predicted.Set.Trials.ToArray());
    }

    [Fact]
    public void WhereRunsStandInForSessions_TheUserIsTold_AndTheirLabelsStayUnread()
    {
        const string Settings = "train: { split: cross-session, runs-as-sessions: true }";

        var before = _runner.Predict(cohorts.WithEffect, Settings, Target).Single().Set;

        Assert.Contains("runs stand in: run 1 is the source, and the target is 2", _runner.Notices);
        Assert.Equal(
            before.LogOdds.ToArray(), _runner.Predict(cohorts.WithOtherLabels, Settings, Target).Single().Set.LogOdds.ToArray());
    }

    [Fact]
    public void AcrossDatasets_OnlyTheOtherIsLearntFrom_OverTheCommonChannels()
    {
        var wide = _runner.Folder["wide"];
        Simulator.Write(wide, new() { Layout = "eegmmidb", Subjects = 2, Trials = 8 });
        var settings = $"align.method: EA, train: {{ split: cross-dataset, source: '{wide}' }}";

        Assert.Equal("source S001 source S002", LabelsReadForTarget(_runner.Plan(cohorts.WithEffect, settings)));
        Assert.Equal(6, _runner.Predict(cohorts.WithEffect, settings).Count);
        Assert.Contains("Left out FC5", _runner.Notices);
    }

    [Fact]
    public void DatasetsWithoutACommonChannel_AreRefused()
    {
        var names = string.Join(", ", Enumerable.Range(1, 13).Select(number => $"E{number}"));
        var source =
            _runner.Folder.Write("renamed.yaml", $"ingest: {{ path: '{cohorts.TwoSessions}', channel-names: [{names}] }}");

        Assert.Contains("no EEG channel in common",
            _runner.Refusal(cohorts.WithEffect, $"train: {{ split: cross-dataset, source: '{source}' }}"));
    }

    [Fact]
    public void ADatasetThatIsItsOwnSource_IsRefused() => Assert.Contains(
        "are in both", _runner.Refusal(cohorts.WithEffect, $"train: {{ split: cross-dataset, source: '{cohorts.WithEffect}' }}"));

    [Fact]
    public void Tuning_ChoosesWhatIsBestAmongTheSources_AndReportsIt()
    {
        string[] penalties = ["0.001", "1000"];
        string Candidate(string penalty) => $"align.method: EA, train: {{ classifier: LR, penalty: {penalty} }}";
        var best =
            penalties.MaxBy(penalty => _runner.Predict(cohorts.WithEffect, $"{Candidate(penalty)}, ingest.exclude: [{Target}]")
            .SelectMany(each => each.Hits).Count(hit => hit))!;
        var expected = _runner.Predict(cohorts.WithEffect, Candidate(best), Target).Single();

        var tuned = _runner.Predict(cohorts.WithEffect, Tuned, Target).Single();

        Assert.Equal(expected.Set.LogOdds.ToArray(), tuned.Set.LogOdds.ToArray());
        Assert.Contains($"{Target}: EA-CCSP-LR-tuned chose penalty={best} for 0 labelled trials.", _runner.Notices);
    }

    [Fact]
    public void Tuning_ReadsNothingOfTheTarget()
    {
        var graph = _runner.Plan(cohorts.WithEffect, $"{Tuned}, adapt.labelled: [0, 8]").Plan.Graph;

        var choice = graph.Units.Single(unit => unit.Recipe.Kind == "choices" && unit.Name == Target);

        Assert.Equal(5, graph.WithAncestors([choice]).Count(unit => unit.Stage == StageNames.Ingest));
        Assert.DoesNotContain(graph.WithAncestors([choice]), unit => unit.Stage == StageNames.Ingest && unit.Name == Target);
    }

    [Theory]
    [InlineData("train.selection: ReliefF, adapt.labelled: [2]", "no trial has a neighbour of its own class")]
    [InlineData("train: { selection: ReliefF, neighbours: 10 }, adapt.labelled: [8]", "cannot find 10 neighbours among 8")]
    [InlineData("train: { selection: MI, filters: 4, keep: 6 }", "cannot keep 6 of 4 features")]
    [InlineData("train.classifier: wAR, adapt.access: labelled", "OwAR does without them")]
    [InlineData("train: { spatial: CCSP, classifier: MDM }", "classifies one covariance per trial")]
    [InlineData("train.spatial: TS", "too many features for CLDA")]
    [InlineData("train: { spatial: RPA, classifier: MDM }", "starts from recentred subjects")]
    [InlineData("train.filters: 5", "must be even")]
    [InlineData("align.method: EA, adapt.access: none", "no alignment of the target")]
    [InlineData("train.split: cross-session", "train.runs-as-sessions: true")]
    [InlineData("train: { split: k-fold, folds: 7 }", "6 subjects cannot fill 7 folds")]
    [InlineData("train.split: cross-dataset", "train.source is missing")]
    [InlineData("train: { classifier: LR, tune: [train.penalty] }", "nothing to choose from")]
    [InlineData("feature: { kind: filter-bank, bands: [90, 99] }", "has no frequency from 90 to 99 Hz")]
    public void AStudyThatCannotRun_IsRefusedBeforeAnyWork(string settings, string message) =>
        Assert.Contains(message, _runner.Refusal(cohorts.WithEffect, settings));

    [Fact]
    public void AKernelOverTooManyTrials_IsRefusedWithItsSize()
    {
        var data = _runner.Folder["many"];
        Simulator.Write(data, new() { Format = SimulatedFormat.Gdf, Subjects = 2, Sessions = 1, Runs = 1, Trials = 2 });
        var cues = Enumerable.Range(0, 4001).Select(cue => $"{cue / 4000.0}\t4\t{(cue % 2 == 0 ? "left" : "right")}_hand");
        foreach (var table in Directory.GetFiles(data, "*events.tsv", SearchOption.AllDirectories))
        {
            File.WriteAllLines(table, cues.Prepend("onset\tduration\ttrial_type"));
        }

        Assert.Contains("8002 × 8002 matrices", _runner.Refusal(data, "train.classifier: wAR+RBF"));
    }

    private static string LabelsReadForTarget(Study study) => string.Join(' ', study.Plan.Graph
        .WithAncestors(study.Outcomes.First().Predictions!.Methods.Select(method => method.Predictions))
        .OfType<Unit<Labels>>().Select(unit => unit.Name).Order(StringComparer.Ordinal));
}
