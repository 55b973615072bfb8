namespace BciPipeline.Reports.Charts;

/// <summary>Lines with bands, scattered points, or both, on two numeric axes.</summary>
public sealed class XyChart(Axis x, Axis y, IReadOnlyList<Series> series) : Chart
{
    public double Width { get; init; } = 640;

    /// <summary>The height without the legend.</summary>
    public double Height { get; init; } = 320;

    public bool HasLegend { get; init; } = true;

    internal override (double Width, double Height) Draw(Canvas canvas)
    {
        var (top, bottom, right) = (TitleHeight + 8, Height - (x.Title == "" ? 24 : 42), Width - 16);
        var values = series.SelectMany(one => one.Band is var (low, high) ? [.. one.Y, .. low, .. high] : one.Y);
        var vertical = new Scale(y, values, bottom, top);
        var levels = vertical.Ticks();
        var left = (y.Title == "" ? 10 : 28) + Canvas.WidthOf(levels.Select(tick => tick.Label));
        var horizontal = new Scale(x, series.SelectMany(one => one.X), left + 6, right);

        DrawTitle(canvas, (left + right) / 2, right - left);
        canvas.Begin(Canvas.Muted);
        foreach (var (pixel, label) in levels)
        {
            canvas.Line(left, pixel, right + 6, pixel, Palette.Grid);
            canvas.Text(left - 5, pixel, label, Anchor.End);
        }

        foreach (var (pixel, label) in horizontal.Ticks())
        {
            canvas.Line(pixel, bottom, pixel, bottom + 4, Palette.Muted);
            canvas.Text(pixel, bottom + 13, label, Anchor.Middle);
        }

        canvas.Line(left, bottom, right + 6, bottom, Palette.Muted);
        canvas.Text((left + right) / 2, bottom + 31, x.Title, Anchor.Middle);
        canvas.UprightText(9, (top + bottom) / 2, y.Title, Anchor.Middle);
        foreach (var (value, label) in y.Guides)
        {
            canvas.Line(left, vertical[value], right + 6, vertical[value], Palette.Muted, Scale.GuideStyle);
            canvas.Text(right + 4, vertical[value] + 9, label, Anchor.End);
        }

        foreach (var (value, label) in x.Guides)
        {
            canvas.Line(horizontal[value], top, horizontal[value], bottom, Palette.Muted, Scale.GuideStyle);
            canvas.Text(horizontal[value] + 4, top + 7, label);
        }

        canvas.End();
        var styled = series.Select((one, place) => one.Styled(place)).ToList();
        styled.ForEach(one => one.DrawBand(canvas, horizontal, vertical));
        styled.ForEach(one => one.Draw(canvas, horizontal, vertical));
        if (!HasLegend)
        {
            return (Width, Height);
        }

        var legend = new Canvas();
        var (_, legendHeight) = new Legend(styled, Width - 20).Draw(legend);
        canvas.Place(legend, 20, Height + 2);
        return (Width, Height + legendHeight + 2);
    }
}
