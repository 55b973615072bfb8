using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Formats.Npy;

namespace BciPipeline.Stages.Preprocess;

/// <summary>One subject's filtered trials in time order, without their classes.</summary>
/// <param name="Values">Trials × channels × samples, in microvolts.</param>
public sealed record Trials(IReadOnlyList<string> Channels, double Rate, int Count, int Samples, float[] Values)
{
    public static ArtifactKind<Trials> Kind { get; } = new(StageNames.Preprocess, "trials", 1, Read);

    /// <summary>One trial, channels × samples.</summary>
    public ReadOnlySpan<float> this[int trial] => Values.AsSpan(trial * Channels.Count * Samples, Channels.Count * Samples);

    /// <summary>Starts the artifact, and gives the array for the caller to fill.</summary>
    internal static NpyFile<float> Create(
        ArtifactWriter output, IReadOnlyList<string> channels, double rate, int count, int samples)
    {
        output.WriteJson("trials", new JsonObject { ["channels"] = channels.ToJsonArray(), ["rate_hz"] = rate });
        return output.CreateArray<float>("trials", count, channels.Count, samples);
    }

    private static Trials Read(Artifact artifact)
    {
        var (about, (values, shape)) = (artifact.ReadJson("trials"), artifact.ReadArray<float>("trials"));
        return new(about["channels"].ToTexts(), (double)about["rate_hz"]!, shape[0], shape[2], values);
    }
}
