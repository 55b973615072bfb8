namespace BciPipeline.Reports.Charts;

/// <summary>The names of series beside samples of their lines, for panels that share them.</summary>
public sealed class Legend(IReadOnlyList<Series> series, double width = Panels.PageWidth) : Chart
{
    internal override (double Width, double Height) Draw(Canvas canvas)
    {
        var named = series.Select((one, place) => one.Styled(place)).Where(one => one.Name != "").ToList();
        var column = Math.Min(width, Canvas.WidthOf(named.Select(one => one.Name)) + 42);
        var lines = (int)Math.Ceiling(named.Count / Math.Floor(width / column));
        for (var i = 0; i < named.Count; i++)
        {
            var (x, y) = (i / lines * column, 9 + i % lines * 18);
            named[i].DrawKey(canvas, x, y);
            canvas.Text(x + 36, y, Canvas.Shorten(named[i].Name, width - 36));
        }

        return (lines == 0 ? 0 : (named.Count + lines - 1) / lines * column, lines * 18);
    }
}
