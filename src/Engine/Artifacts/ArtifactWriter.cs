using System.Text;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Formats.Npy;

namespace BciPipeline.Engine.Artifacts;

/// <summary>Fills the folder that becomes an artifact once its unit has succeeded.</summary>
public sealed class ArtifactWriter(string folder)
{
    private readonly List<string> _notices = [];

    internal IReadOnlyList<string> Notices => _notices;

    /// <summary>Where to write a file of any other kind.</summary>
    public string PathOf(string fileName) => Path.Combine(folder, fileName);

    /// <summary>Writes <c>name.npy</c>; with no <paramref name="shape"/>, as a vector.</summary>
    public void WriteArray<T>(string name, ReadOnlySpan<T> values, params int[] shape)
        where T : unmanaged => NpyFile.Write(PathOf(name + ".npy"), values, shape);

    /// <summary>Creates <c>name.npy</c> to be written in parts.</summary>
    public NpyFile<T> CreateArray<T>(string name, params int[] shape)
        where T : unmanaged => NpyFile.Create<T>(PathOf(name + ".npy"), shape);

    /// <summary>Writes <c>name.json</c>.</summary>
    public void WriteJson(string name, JsonNode value) => NewFile.Write(PathOf(name + ".json"), Encoding.UTF8.GetBytes(value.ToJsonString()));

    /// <summary>
    /// Tells the user something, on this run and on every one that reuses the artifact. Equal texts from many units are
    /// shown once with the units' names, so leave the subject out of the text.
    /// </summary>
    public void Notice(string text)
    {
        if (!_notices.Contains(text))
        {
            _notices.Add(text);
        }
    }
}
