using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Engine;

/// <summary>
/// The fingerprints of the raw files that one command reads. The tasks that it sends to a cluster take them over, so that
/// each need not read the whole dataset again; no other command does.
/// </summary>
public sealed class RawFingerprints
{
    private readonly ConcurrentDictionary<string, string> _known = [];

    /// <summary>Whether other processes will plan the same study, so that whatever is learnt of a file is worth keeping.</summary>
    public bool AreShared { get; set; }

    public string Of(string path)
    {
        var file = new FileInfo(path);
        var target = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
        return _known.GetOrAdd($"{target.Length} {target.LastWriteTimeUtc.Ticks} {file.FullName}", _ => Fingerprint.OfFile(path));
    }

    public void Save(string path) =>
        AtomicFile.WriteText(path, new JsonObject(_known.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value))).ToJsonString());

    public void Load(string path)
    {
        foreach (var (key, fingerprint) in JsonNode.Parse(File.ReadAllBytes(path))!.AsObject())
        {
            _known[key] = (string)fingerprint!;
        }
    }
}
