using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Stages.Preprocess;

/// <summary>
/// The files of <see cref="Trials"/>, read a trial at a time, so that a study's memory does not grow with its cohort.
/// </summary>
internal sealed class StoredTrials
{
    private readonly Artifact _artifact;

    public StoredTrials(Artifact artifact)
    {
        using var file = artifact.OpenArray<float>("trials");
        (_artifact, Rate) = (artifact, (double)artifact.ReadJson("trials")["rate_hz"]!);
        (Count, Channels, Samples) = (file.Header.Shape[0], file.Header.Shape[1], file.Header.Shape[2]);
    }

    public double Rate { get; }

    public int Count { get; }

    public int Channels { get; }

    public int Samples { get; }

    /// <summary>Reads channels × samples into the start of <paramref name="room"/>, and gives that part.</summary>
    public Span<float> Read(int trial, Span<float> room)
    {
        var values = room[..(Channels * Samples)];
        using var file = _artifact.OpenArray<float>("trials");
        file.Read((long)trial * values.Length, values);
        return values;
    }
}
