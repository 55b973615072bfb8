namespace BciPipeline.Reports.Charts;

/// <summary>Charts side by side, in as many rows as the page needs.</summary>
public sealed class Panels(IReadOnlyList<Chart> charts) : Chart
{
    /// <summary>The widest that a chart can be and still fit the report's page.</summary>
    public const double PageWidth = 990;

    /// <summary>A <see cref="Legend"/> or <see cref="ColourBar"/> that the panels share, set above them.</summary>
    public Chart? Key { get; init; }

    /// <summary>The most panels in a row.</summary>
    public int Columns { get; init; } = int.MaxValue;

    internal override (double Width, double Height) Draw(Canvas canvas)
    {
        double x = 0, y = TitleHeight, rowHeight = 0, widest = 0;
        var inRow = 0;
        foreach (var chart in Key is null ? charts : [Key, .. charts])
        {
            var panel = new Canvas();
            var (width, height) = chart.Draw(panel);
            if (inRow > 0 && (inRow >= Columns || x + width > PageWidth))
            {
                (x, y, rowHeight, inRow) = (0, y + rowHeight + 10, 0, 0);
            }

            canvas.Place(panel, x, y);
            (x, rowHeight, inRow) = (x + width, Math.Max(rowHeight, height), chart == Key ? Columns : inRow + 1);
            widest = Math.Max(widest, x);
        }

        DrawTitle(canvas, widest / 2, widest);
        return (widest, y + rowHeight);
    }
}
