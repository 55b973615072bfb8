namespace BciPipeline.Reports.Charts;

/// <summary>A scale of colours and its key. Both kinds of scale stay ordered for colour-blind readers.</summary>
public sealed class ColourBar : Chart
{
    private const double BarWidth = 240;
    private const int Steps = 40;

    // Stops of viridis (Smith and van der Walt 2015) and of ColorBrewer's blue to red (Harrower and Brewer 2003).
    private static readonly int[] Rising =
        [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
    private static readonly int[] TwoSided =
        [0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b];

    private readonly int[] _stops;
    private readonly Scale _scale;

    private ColourBar(Axis axis, IEnumerable<double> values, int[] stops) =>
        (Axis, _stops, _scale) = (axis, stops, new Scale(axis, values, 0, BarWidth));

    internal Axis Axis { get; }

    /// <summary>From dark to light, over the axis' limits or else the range of <paramref name="values"/>.</summary>
    public static ColourBar Sequential(Axis axis, IEnumerable<double> values) => new(axis, values, Rising);

    /// <summary>Blue below <paramref name="centre"/> and red above it, as far as the farthest of the values.</summary>
    public static ColourBar Diverging(Axis axis, IEnumerable<double> values, double centre = 0)
    {
        var (low, high) = Scale.Range(values);
        var reach = Math.Max(high - centre, centre - low);
        return new(axis with { Minimum = centre - reach, Maximum = centre + reach }, [], TwoSided);
    }

    /// <summary>Where a value lies on the scale, from 0 to 1.</summary>
    internal double Position(double value) => _scale[value] / BarWidth;

    internal (string Colour, bool IsDark) At(double position)
    {
        var place = position * (_stops.Length - 1);
        var below = Math.Min((int)place, _stops.Length - 2);
        int Channel(int shift) =>
            (int)Math.Round(double.Lerp(_stops[below] >> shift & 255, _stops[below + 1] >> shift & 255, place - below));
        var (red, green, blue) = (Channel(16), Channel(8), Channel(0));
        return ($"#{red << 16 | green << 8 | blue:x6}", 0.299 * red + 0.587 * green + 0.114 * blue < 135);
    }

    internal override (double Width, double Height) Draw(Canvas canvas)
    {
        var left = Canvas.WidthOf(Axis.Title) + 20;
        canvas.Begin($" shape-rendering=\"crispEdges\"{Canvas.Muted}");
        canvas.Text(left - 16, 8, Axis.Title, Anchor.End);
        for (var i = 0; i < Steps; i++)
        {
            canvas.Rectangle(left + i * BarWidth / Steps, 2, BarWidth / Steps, 12, At((i + 0.5) / Steps).Colour);
        }

        foreach (var (pixel, label) in _scale.Ticks())
        {
            canvas.Line(left + pixel, 14, left + pixel, 18, Palette.Muted);
            canvas.Text(left + pixel, 26, label, Anchor.Middle);
        }

        canvas.End();
        return (left + BarWidth + 24, 34);
    }
}
