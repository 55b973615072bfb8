namespace BciPipeline.Reports.Charts;

/// <summary>An axis laid over a stretch of pixels.</summary>
internal sealed class Scale
{
    public const string GuideStyle = " stroke-dasharray=\"3 3\"";

    private readonly Axis _axis;
    private readonly double _from, _to, _step;

    public Scale(Axis axis, IEnumerable<double> values, double from, double to)
    {
        var (low, high) = Range(values.Concat(axis.Guides.Select(guide => guide.Value)));
        (low, high) = (axis.Minimum ?? Math.Min(low, axis.Maximum ?? low), axis.Maximum ?? Math.Max(high, axis.Minimum ?? high));
        if (high - low <= 1e-9 * Math.Abs(high))
        {
            var margin = high == 0 ? 1 : Math.Abs(high) / 10;
            (low, high) = (low - margin, high + margin);
        }

        (_axis, _from, _to) = (axis, from, to);
        _step = RoundStep((high - low) / Math.Max(2, Math.Abs(to - from) / (to > from ? 48 : 30)));
        var rounds = axis.Ticks is null;
        Minimum = rounds && axis.Minimum is null ? Math.Floor(low / _step + 1e-9) * _step : low;
        Maximum = rounds && axis.Maximum is null ? Math.Ceiling(high / _step - 1e-9) * _step : high;
    }

    public double Minimum { get; }

    public double Maximum { get; }

    public double this[double value] => _from + (_to - _from) * Math.Clamp((value - Minimum) / (Maximum - Minimum), 0, 1);

    /// <summary>The least and greatest finite value; 0 and 1 if there is none.</summary>
    public static (double Low, double High) Range(IEnumerable<double> values)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
            }
        }

        return low <= high ? (low, high) : (0, 1);
    }

    public List<Tick> Ticks()
    {
        var ticks = new List<Tick>();
        void Add(double value) => ticks.Add(new(this[value], (value * _axis.Factor + 0.0).ToString("G7")));
        if (_axis.Ticks is { } given)
        {
            foreach (var value in given)
            {
                Add(value);
            }

            return ticks;
        }

        for (var count = Math.Ceiling(Minimum / _step - 1e-9); count <= Maximum / _step + 1e-9; count++)
        {
            Add(count * _step);
        }

        return ticks;
    }

    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }
}

internal sealed record Tick(double Pixel, string Label);
