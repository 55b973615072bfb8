using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;

namespace BciPipeline.Engine;

/// <summary>The folder in which studies keep everything that can be reused.</summary>
public sealed class Workspace(string root)
{
    public string Root { get; } = Path.GetFullPath(root);

    public ArtifactStore Store { get; } = new(Path.GetFullPath(root));

    /// <summary>Whether a study has run here, be it a shard with nothing to do.</summary>
    public bool Exists => Directory.Exists(Store.Root) || Directory.Exists(Studies);

    internal string Studies => Path.Combine(Root, "studies");

    public RawFingerprints RawFiles { get; } = new();

    public string Checkpoints => Path.Combine(Root, "checkpoints");

    /// <summary>Holds the scripts and logs of Slurm jobs.</summary>
    public string Slurm => Path.Combine(Root, "slurm");

    internal string CheckpointOf(Unit unit) => Path.Combine(Directory.CreateDirectory(Checkpoints).FullName, unit.Id);

    internal void RemoveCheckpoint(Unit unit)
    {
        if (Directory.Exists(Checkpoints))
        {
            File.Delete(CheckpointOf(unit));
        }
    }
}
