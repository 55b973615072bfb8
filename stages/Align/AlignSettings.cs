using BciPipeline.Decoding;
using BciPipeline.Decoding.Alignment;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Align;

/// <summary>The manifest's <c>align</c> section.</summary>
public static class AlignSettings
{
    public static Setting<CatalogueEntry<IAligner>> Method { get; } = new(
        "align.method", ValueKind.Choice(Catalogue.Alignments, entry => entry.Name), Catalogue.Alignments.Named("none"),
        "How each subject is brought to a reference that all share.");
}
