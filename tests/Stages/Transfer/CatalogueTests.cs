using BciPipeline.Decoding;
using BciPipeline.Stages.Models;
using static BciPipeline.Stages.Tests.Transfer.SimulatedCohorts;

namespace BciPipeline.Stages.Tests.Transfer;

/// <summary>What holds for every entry of the catalogue, so that a new one is tested as soon as it is listed.</summary>
[Collection<SharingCohorts>]
public sealed class CatalogueTests(SimulatedCohorts cohorts)
{
    private const int Budget = 18;

    /// <summary>For each entry, a method that has it in place of a step of EA-CCSP-CLDA, and what its steps need.</summary>
    private static readonly Dictionary<string, Traits> Methods = new[]
    {
        Catalogue.Shrinkages.Select(entry => Method(entry, "feature.shrinkage")),
        Catalogue.Alignments.Select(entry => Method(entry, "align.method")),
        Catalogue.SpatialFilters.Select(entry => Method(entry, "train.spatial")),
        Catalogue.Selections.Select(entry => Method(entry, "train.selection")),
        Catalogue.Classifiers.Select(entry => Method(entry, "train.classifier")),
        [KeyValuePair.Create("align.method: EA, feature.kind: filter-bank, train.selection: MI", Traits.None)],
    }.SelectMany(methods => methods).DistinctBy(method => method.Key).ToDictionary();

    public static TheoryData<string> All => [.. Methods.Keys];

    public static TheoryData<string> Inductive =>
        [.. Methods.Keys.Where(method => !Methods[method].HasFlag(Traits.NeedsTestTrials))];

    [Theory]
    [MemberData(nameof(All))]
    public void TheTestLabels_ChangeNoPrediction(string method)
    {
        var settings = $"{method}, adapt.access: transductive, adapt.labelled: [0, {Budget}]";

        var (before, after) = (Predict(cohorts.WithEffect, settings, Target), Predict(cohorts.WithOtherLabels, settings, Target));

        Assert.NotEqual(before[0].Labels, after[0].Labels);
        Assert.Equal(before.Select(each => each.Set.LogOdds.ToArray()), after.Select(each => each.Set.LogOdds.ToArray()));
    }

    [Theory]
    [MemberData(nameof(Inductive))]
    public void UnderLabelledAccess_OtherTestTrialsAndLabels_ChangeNoPrediction(string method)
    {
        var settings = $"{method}, adapt.access: labelled, adapt.labelled: [{Budget}]";

        var (before, after) = (LogOdds(cohorts.WithEffect, settings), LogOdds(cohorts.WithOtherTrials, settings));

        Assert.Equal(before[..(TrialsInARun - Budget)], after[..(TrialsInARun - Budget)]);
        Assert.NotEqual(before, after);
        Assert.Equal(before, LogOdds(cohorts.WithOtherLabels, settings));
    }

    [Fact]
    public void UnderTransductiveAccess_OtherTestTrials_DoChangePredictions()
    {
        var settings = $"align.method: EA, adapt.access: transductive, adapt.labelled: [{Budget}]";

        Assert.NotEqual(LogOdds(cohorts.WithEffect, settings)[0], LogOdds(cohorts.WithOtherTrials, settings)[0]);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void AMethod_IsAtChanceWithoutAnEffect_AndAboveItWithOne(string method)
    {
        var settings = $"{method}, adapt.labelled: [{Budget}]";

        Assert.InRange(ErrorsAboveChance(Predict(cohorts.WithoutEffect, settings)), -3.3, 3.3);
        Assert.InRange(ErrorsAboveChance(Predict(cohorts.WithEffect, settings)), 2.33, 100);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void AMethod_TellsThreeClassesApart(string method)
    {
        var predicted =
            Predict(cohorts.ThreeClasses, $"{method}, adapt.labelled: [{Budget}], ingest.classes: [left_hand, right_hand, feet]");

        Assert.InRange(ErrorsAboveChance(predicted), 2.33, 100);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void AnExportedMethod_PredictsAsInItsFold_OrIsRefused(string method)
    {
        var (data, settings) = (cohorts.WithEffect, $"{method}, adapt.access: transductive, adapt.labelled: [0, {Budget}]");
        string Export() => cohorts.Runner.Export(data, $"{settings}, ingest.exclude: [{Target}]");
        if (Methods[method].HasFlag(Traits.NeedsLabelledTarget) || method.Contains("MEKT"))
        {
            Assert.Contains("beforehand", Assert.Throws<Common.InputException>(Export).Message);
            return;
        }

        var model = ExportedModel.Load(Export());
        var trials = NewTrials.Cut([.. RecordingsOfTarget(data)
            .SelectMany(path => NewRecording.Read(path, model, [], Assert.Fail))], model, Assert.Fail);

        Assert.Equal(
            Predict(data, settings, Target)[0].Set.LogOdds.ToArray(),
            model.Kind.Predict(model, trials, calibration: null, CancellationToken.None),
            (expected, actual) => Math.Abs(expected - actual) < 1e-4);
    }

    private static KeyValuePair<string, Traits> Method<T>(CatalogueEntry<T> entry, string key)
    {
        SortedDictionary<string, string> steps = new(StringComparer.Ordinal) { ["align.method"] = "EA" };
        if (key == "train.spatial" && (entry.Traits & (Traits.Covariances | Traits.ManyFeatures)) != 0)
        {
            steps["train.classifier"] = entry.Traits.HasFlag(Traits.Covariances) ? "MDM" : "LR";
        }

        steps[key] = entry.Name;
        return new(string.Join(", ", steps.Select(step => $"{step.Key}: {step.Value}")), entry.Traits);
    }

    /// <summary>The accuracy over all test trials, in binomial standard errors above that of guessing.</summary>
    private static double ErrorsAboveChance(List<Predicted> predicted)
    {
        var (hits, chance) = (predicted.SelectMany(each => each.Hits).ToList(), 1.0 / predicted[0].Classes);
        return (hits.Average(hit => hit ? 1.0 : 0) - chance) / Math.Sqrt(chance * (1 - chance) / hits.Count);
    }

    private List<Predicted> Predict(string data, string settings, string? subject = null) =>
        cohorts.Runner.Predict(data, settings, subject);

    private float[] LogOdds(string data, string settings) => Predict(data, settings, Target).Single().Set.LogOdds.ToArray();
}
