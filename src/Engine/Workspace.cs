using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;

namespace BciPipeline.Engine;

/// <summary>The folder in which studies keep everything that can be reused.</summary>
public sealed class Workspace(string root)
{
    public string Root { get; } = Path.GetFullPath(root);

    public ArtifactStore Store { get; } = new(Path.GetFullPath(root));

    public RawFingerprints RawFiles { get; } = new();

    public string Checkpoints => Path.Combine(Root, "checkpoints");

    internal string CheckpointOf(Unit unit) => Path.Combine(Directory.CreateDirectory(Checkpoints).FullName, unit.Id);

    internal void RemoveCheckpoint(Unit unit)
    {
        if (Directory.Exists(Checkpoints))
        {
            File.Delete(CheckpointOf(unit));
        }
    }
}
