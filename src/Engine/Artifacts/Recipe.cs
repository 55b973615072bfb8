namespace BciPipeline.Engine.Artifacts;

/// <summary>All that decides the content of an artifact, and therefore its id.</summary>
/// <param name="CodeVersion">Raised whenever a change to the code alters what this kind of artifact holds.</param>
/// <param name="Name">The subject or fold.</param>
/// <param name="Settings">Canonical JSON.</param>
/// <param name="Inputs">Ids of artifacts.</param>
public sealed record Recipe(string Stage, string Kind, int CodeVersion, string Name, string Settings, IReadOnlyList<string> Inputs)
{
    public string Id { get; } = Fingerprint.OfText($"{Stage}\0{Kind}\0{CodeVersion}\0{Name}\0{Settings}\0{string.Join(',', Inputs)}");

    public override string ToString() => $"{Stage} {Kind} {Name}".TrimEnd();
}
