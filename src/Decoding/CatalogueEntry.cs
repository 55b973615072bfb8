namespace BciPipeline.Decoding;

/// <summary>A step of a method, as manifests name it and as help describes it.</summary>
public sealed record CatalogueEntry<T>(string Name, string Summary, string Citation, T Method)
{
    /// <summary>Whether it has no result with 0 labelled target trials.</summary>
    public bool NeedsLabelledTarget { get; init; }
}
