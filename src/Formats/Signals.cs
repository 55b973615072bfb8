namespace BciPipeline.Formats;

/// <summary>A recording to be written: an array of microvolts per channel, all at one rate and of one length.</summary>
public sealed record Signals(IReadOnlyList<string> Labels, double Rate, float[][] Microvolts, IReadOnlyList<Event> Events)
{
    public bool IsSimulated { get; init; }

    public int Samples => Microvolts[0].Length;
}
