using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Stages.Replay;

/// <summary>How long the windows of a stream took, in milliseconds.</summary>
/// <param name="Missed">The windows that took longer than the deadline.</param>
public sealed record Latencies(double Median, double Percentile99, double Maximum, int Missed)
{
    public static Latencies Of(double[] milliseconds, double deadline) => new(
        Descriptive.Median(milliseconds), Descriptive.Quantile(milliseconds, 0.99), milliseconds.Max(),
        milliseconds.Count(latency => latency > deadline));
}
