namespace BciPipeline.Reports.Charts;

/// <summary>A row of an <see cref="IntervalChart"/>: a centre, its interval, and the values that they summarise.</summary>
public sealed record Interval(string Label, double Centre, double Low, double High)
{
    public double[] Points { get; init; } = [];

    /// <summary>Text at the end of the row, such as the centre in figures.</summary>
    public string Note { get; init; } = "";

    /// <summary>Which colour and marker, counted from 0.</summary>
    public int Colour { get; init; }
}

/// <summary>One row per item, so that any number of long names stays readable.</summary>
public sealed class IntervalChart(Axis axis, IReadOnlyList<Interval> rows) : Chart
{
    private const double RowHeight = 22;
    private const double LongestLabel = 320;

    public double Width { get; init; } = Panels.PageWidth;

    internal override (double Width, double Height) Draw(Canvas canvas)
    {
        var left = Math.Min(LongestLabel, Canvas.WidthOf(rows.Select(row => row.Label))) + 16;
        var right = Width - Canvas.WidthOf(rows.Select(row => row.Note)) - 20;
        var top = TitleHeight + (axis.Guides.Count > 0 ? 20 : 4);
        var bottom = top + rows.Count * RowHeight;
        var scale = new Scale(
            axis, rows.SelectMany(row => (double[])[row.Centre, row.Low, row.High, .. row.Points]), left, right);

        DrawTitle(canvas, (left + right) / 2, right - left);
        for (var i = 1; i < rows.Count; i += 2)
        {
            canvas.Rectangle(0, top + i * RowHeight, Width, RowHeight, "#f4f6f8");
        }

        canvas.Begin(Canvas.Muted);
        foreach (var (pixel, label) in scale.Ticks())
        {
            canvas.Line(pixel, top, pixel, bottom, Palette.Grid);
            canvas.Text(pixel, bottom + 12, label, Anchor.Middle);
        }

        canvas.Line(left, bottom, right, bottom, Palette.Muted);
        canvas.Text((left + right) / 2, bottom + 30, axis.Title, Anchor.Middle);
        for (var i = 0; i < axis.Guides.Count; i++)
        {
            // Two guides may lie close together, so their labels point away from each other.
            var (pixel, leftwards) = (scale[axis.Guides[i].Value], i == 0 && axis.Guides.Count > 1);
            canvas.Line(pixel, top - 16, pixel, bottom, Palette.Muted, Scale.GuideStyle);
            canvas.Text(pixel + (leftwards ? -5 : 5), top - 10, axis.Guides[i].Label, leftwards ? Anchor.End : Anchor.Start);
        }

        canvas.End();
        for (var i = 0; i < rows.Count; i++)
        {
            var y = top + (i + 0.5) * RowHeight;
            canvas.Text(left - 12, y, Canvas.Shorten(rows[i].Label, LongestLabel), Anchor.End);
            canvas.Text(Width - 4, y, rows[i].Note, Anchor.End);
            DrawRow(canvas, rows[i], scale, y);
        }

        return (Width, bottom + 40);
    }

    private static void DrawRow(Canvas canvas, Interval row, Scale scale, double y)
    {
        var colour = Palette.Colour(row.Colour);
        canvas.Begin($" fill=\"{Palette.Muted}\" fill-opacity=\"{(row.Points.Length > 40 ? 0.22 : 0.35)}\"");
        for (var i = 0; i < row.Points.Length; i++)
        {
            if (double.IsFinite(row.Points[i]))
            {
                // Steps of the golden ratio spread any number of points evenly over the row's height.
                canvas.Circle(scale[row.Points[i]], y + ((i * 0.618 + 0.5) % 1 - 0.5) * (RowHeight - 8), 2);
            }
        }

        canvas.End();
        if (double.IsFinite(row.Low + row.High))
        {
            canvas.Line(scale[row.Low], y, scale[row.High], y, colour, " stroke-width=\"3\"");
        }

        if (double.IsFinite(row.Centre))
        {
            canvas.Path(
                Palette.Marker(row.Colour, scale[row.Centre], y), $" fill=\"{colour}\" stroke=\"{colour}\" stroke-width=\"3\"");
        }
    }
}
