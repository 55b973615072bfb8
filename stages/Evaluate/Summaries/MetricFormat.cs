using BciPipeline.Reports.Charts;

namespace BciPipeline.Stages.Evaluate.Summaries;

/// <summary>How a metric is shown to people. Files hold accuracies as fractions; tables and figures show percentages.</summary>
public sealed record MetricFormat(string Metric)
{
    private const string Missing = "–";

    public bool IsAccuracy { get; } =
        Metric.EndsWith("accuracy", StringComparison.Ordinal) || Metric.EndsWith("acc", StringComparison.Ordinal);

    public string Heading => IsAccuracy ? $"{Metric} (%)" : Metric;

    public string Unit => IsAccuracy ? "%" : "";

    public Axis Axis => new(Heading) { Factor = Factor };

    private double Factor => IsAccuracy ? 100 : 1;

    public static string P(double p) => double.IsNaN(p) ? Missing : p < 0.001 ? "<0.001" : p.ToString("0.000");

    public static string Signed(double value, int decimals)
    {
        var digits = Math.Abs(value).ToString($"F{decimals}");
        var sign = !digits.AsSpan().ContainsAnyInRange('1', '9') ? "" : value < 0 ? "-" : "+";
        return double.IsFinite(value) ? sign + digits : Missing;
    }

    /// <param name="extra">Decimals beyond the usual one for a percentage and three for anything else.</param>
    public string Value(double value, int extra = 0) => Difference(value, extra).TrimStart('+');

    public string Difference(double value, int extra = 0) => Signed(value * Factor, (IsAccuracy ? 1 : 3) + extra);

    public string Interval(double low, double high) => double.IsNaN(low) ? Missing : $"{Value(low)} to {Value(high)}";
}
