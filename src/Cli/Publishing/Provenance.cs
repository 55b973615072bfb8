using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Publishing;

/// <summary>What it would take to run a study again. The command line is not kept, since it may hold a password.</summary>
internal sealed record Provenance(DateTimeOffset Started, string ResolvedManifest, Design Design, GitCheckout? Checkout)
{
    public static Provenance Of(StudyPlan plan, DateTimeOffset started) => new(
        started,
        plan.Manifest.ToYaml(),
        new(plan.Methods),
        GitCheckout.Around(Path.GetDirectoryName(Path.GetFullPath(plan.Manifest.Path))!) ?? GitCheckout.Around("."));
}
