namespace BciPipeline.Benchmarks.Harness;

/// <summary>A line of the benchmark table. Times are given in seconds.</summary>
internal sealed record Row(string Measure, string Ours, string Peer = "", string Result = "", string Target = "", bool? Met = null)
{
    public static Row Faster(string measure, double ours, double peer, double atLeast) =>
        new(measure, Time(ours), Time(peer), $"{Digits(peer / ours)}× faster", $"≥ {atLeast}×", peer / ours >= atLeast);

    /// <summary>Our time as a share or a multiple of another.</summary>
    public static Row Relative(string measure, double ours, double other, double atMost) => atMost < 1
        ? new(measure, Time(ours), Time(other), $"{Digits(100 * ours / other)}%", $"≤ {100 * atMost:0.#}%", ours / other <= atMost)
        : new(measure, Time(ours), Time(other), $"{Digits(ours / other)}×", $"≤ {atMost}×", ours / other <= atMost);

    public static Row Within(string measure, double ours, double atMost) =>
        new(measure, Time(ours), Target: $"< {Time(atMost)}", Met: ours < atMost);

    public static Row Memory(string measure, double megabytes, double atMost) =>
        new(measure, $"{megabytes:F0} MB", Target: $"< {atMost:F0} MB", Met: megabytes < atMost);

    public static string Time(double seconds) => seconds switch
    {
        >= 1 => $"{Digits(seconds)} s",
        >= 1e-3 => $"{Digits(seconds * 1e3)} ms",
        _ => $"{Digits(seconds * 1e6)} µs",
    };

    public override string ToString() =>
        $"| {Measure} | {Ours} | {Peer} | {Result} | {Target} | {Met switch { true => "yes", false => "**no**", null => "" }} |";

    private static string Digits(double value) => value.ToString(value >= 100 ? "F0" : value >= 10 ? "F1" : "F2");
}
