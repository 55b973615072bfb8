using BciPipeline.Decoding.Covariances;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Sections;

/// <summary>The scalp patterns of the first fold's source model, under each alignment that a study uses with CSP.</summary>
public static class CspPatterns
{
    private const int MapsInARow = 6;

    private static readonly ArtifactKind<IReadOnlyList<Section>> Kind = SavedSections.Kind("patterns", 1);

    /// <summary>
    /// For each class k, the filters w with the smallest λ in Σₖ w = λ Σ w, where Σ is the sum of the classes' mean covariances,
    /// as patterns a = Σ w (Haufe et al. 2014). Each is labelled with its power in class k against the mean of the other classes.
    /// </summary>
    public static PatternSet Of(string title, ClassSums sums, IReadOnlyList<string> classes)
    {
        var means = sums.Sums.Clone();
        for (var k = 0; k < sums.Classes; k++)
        {
            Vectors.Scale(1.0 / sums.Counts[k], means.Row(k));
        }

        var (perClass, total) = (Math.Max(1, MapsInARow / sums.Classes), PackedSymmetric.Unpack(new Pencil(means, 0).B()));
        var ends = GeneralizedEigen.Extremes([.. Enumerable.Range(0, sums.Classes).Select(k => new Pencil(means, k))], perClass);
        List<string> labels = [];
        List<Matrix> patterns = [];
        for (var k = 0; k < sums.Classes; k++)
        {
            var own = PackedSymmetric.Unpack(means.Row(k));
            for (var i = 0; i < ends[k].Rows / 2; i++)
            {
                var filter = ends[k].Row(i);
                var (pattern, power) = (total.Times(filter), Vectors.Dot(filter, own.Times(filter)));
                var others = (Vectors.Dot(filter, pattern) - power) / (sums.Classes - 1);
                labels.Add($"{classes[k]} {MetricFormat.Signed(100 * (power / others - 1), 0)}%");
                patterns.Add(new(1, pattern.Length, pattern));
            }
        }

        return new(title, labels, patterns.Count == 0 ? new(0, total.Rows) : Matrix.Stack(patterns));
    }

    /// <summary>Plans the drawing, which reads nothing that the train stage has not made anyway.</summary>
    internal static Func<Results, IEnumerable<Section>> Plan(
        StudyPlan plan, CovariancePlanner planner, IEnumerable<CovarianceMethod> methods)
    {
        var withCsp = methods
            .Where(method => method.Spatial.Name.EndsWith("CSP", StringComparison.Ordinal) && !method.IsFilterBank).ToList();
        if (withCsp.Count == 0
            || planner.Split(withCsp[0].Settings) is not (var prepared, [{ Sources.Count: > 0 } fold, ..] folds))
        {
            return _ => [];
        }

        var shown = withCsp.Select(method => method.Settings).Where(settings => planner.Split(settings).Folds == folds)
            .DistinctBy(Title).ToList();
        var sums = shown.ConvertAll(settings => planner.Features(settings).Sources(fold.Name, fold.Sources)[0].Sums!);
        var (titles, classes) = (shown.ConvertAll(Title), plan.Cohort.Classes);
        var trials = plan.Cohort.IsSimulated ? "simulated source trials" : "source trials";
        var caption = $"Common spatial patterns of the {trials} in the fold that tests {fold.Name}. "
            + "A title names the class in which the component's power falls, and by how much against the rest.";
        var planned = Settings.None.With(EvaluateStage.Planned, [caption, .. titles, .. classes, .. prepared.Channels]);
        var unit = plan.Graph.Add(Kind, fold.Name, planned, sums, context =>
        {
            var sets = titles.Zip(sums, (title, each) => Of(title, context.Read(each), classes));
            SavedSections.Write(context.Output, [PatternsSection.Of(prepared.Channels, [.. sets], caption)]);
        });
        return results => results.Has(unit) ? results.Read(unit) : [];
    }

    private static string Title(Settings settings) =>
        settings.Get(AlignSettings.Method).Name is var name and not "none" ? $"After {name}" : "Without alignment";
}
