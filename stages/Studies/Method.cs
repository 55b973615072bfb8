using BciPipeline.Decoding;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Studies;

/// <summary>One point of a study's grid. Name and access together tell it from the others.</summary>
/// <param name="Name">As in the papers, followed in brackets by any other settings in which methods of that name differ.</param>
/// <param name="Settings">Those that its family reads, with defaults filled in.</param>
public sealed record Method(string Name, Access Access, Settings Settings)
{
    /// <summary>The access as manifests and tables spell it.</summary>
    public string AccessName => Access.ToString().ToLowerInvariant();
}
