namespace BciPipeline.Reports.Charts;

/// <summary>
/// A grid of coloured cells, <c>values[row][column]</c>, with the first row at the top. Large cells show their value; where
/// cells are smaller than their labels, only some are labelled. Put it in <see cref="Panels"/> with its colour bar as the key.
/// </summary>
public sealed class HeatMap(
    IReadOnlyList<string> rows, IReadOnlyList<string> columns, double[][] values, ColourBar colours) : Chart
{
    private const double LongestLabel = 260;

    /// <summary>The most that the map may take; it is narrower where there are few columns.</summary>
    public double Width { get; init; } = Panels.PageWidth;

    public double RowHeight { get; init; } = 17;

    public string RowsTitle { get; init; } = "";

    public string ColumnsTitle { get; init; } = "";

    /// <summary>Column labels go above the cells, as in a table, instead of below, as in a plot.</summary>
    public bool LabelsOnTop { get; init; }

    /// <summary>The .NET format of the values in the cells.</summary>
    public string Format { get; init; } = "0.00";

    internal override (double Width, double Height) Draw(Canvas canvas)
    {
        var left = Math.Min(LongestLabel, Canvas.WidthOf(rows)) + (RowsTitle == "" ? 8 : 26);
        var cell = Math.Min(56, (Width - left - 16) / Math.Max(1, columns.Count));
        var labelWidth = Math.Min(LongestLabel, Canvas.WidthOf(columns));
        var upright = labelWidth + 4 > cell && (LabelsOnTop || labelWidth > 40);
        var labelHeight = upright ? labelWidth + 8 : 20;
        var top = TitleHeight + (LabelsOnTop ? labelHeight : 6);
        var (right, bottom) = (left + cell * columns.Count, top + RowHeight * rows.Count);

        DrawTitle(canvas, (left + right) / 2, right - left);
        foreach (var row in WithRoom(rows, 14 / RowHeight))
        {
            canvas.Text(left - 6, top + (row + 0.5) * RowHeight, Canvas.Shorten(rows[row], LongestLabel), Anchor.End);
        }

        foreach (var column in WithRoom(columns, (upright ? 13 : labelWidth + 4) / cell))
        {
            var (x, label) = (left + (column + 0.5) * cell, Canvas.Shorten(columns[column], LongestLabel));
            if (upright)
            {
                canvas.UprightText(x, LabelsOnTop ? top - 5 : bottom + 5, label, LabelsOnTop ? Anchor.Start : Anchor.End);
            }
            else
            {
                canvas.Text(x, LabelsOnTop ? top - 10 : bottom + 11, label, Anchor.Middle);
            }
        }

        DrawCells(canvas, left, top, cell);
        var height = bottom + (LabelsOnTop ? 4 : labelHeight);
        canvas.UprightText(9, (top + bottom) / 2, RowsTitle, Anchor.Middle, Canvas.Muted);
        canvas.Text((left + right) / 2, height + 9, ColumnsTitle, Anchor.Middle, Canvas.Muted);
        return (right + 16, height + (ColumnsTitle == "" ? 0 : 20));
    }

    /// <summary>The labels to draw, if each takes the room of so many cells. An empty one takes none.</summary>
    private static IEnumerable<int> WithRoom(IReadOnlyList<string> labels, double cells)
    {
        for (var i = 0; i < labels.Count; i += labels[i] == "" ? 1 : (int)Math.Ceiling(cells))
        {
            if (labels[i] != "")
            {
                yield return i;
            }
        }
    }

    private void DrawCells(Canvas canvas, double left, double top, double cell)
    {
        canvas.Begin(" shape-rendering=\"crispEdges\" font-size=\"11\" text-anchor=\"middle\"");
        for (var row = 0; row < rows.Count; row++)
        {
            for (var column = 0; column < columns.Count; column++)
            {
                if (!double.IsFinite(values[row][column]))
                {
                    continue;
                }

                var (x, y) = (left + column * cell, top + row * RowHeight);
                var (colour, isDark) = colours.At(colours.Position(values[row][column]));
                canvas.Rectangle(x, y, cell, RowHeight, colour);
                var text = RowHeight < 13 ? "" : (values[row][column] * colours.Axis.Factor).ToString(Format);
                if (text != "" && Canvas.WidthOf(text) <= cell)
                {
                    canvas.Text(x + cell / 2, y + RowHeight / 2, text, style: isDark ? " fill=\"#fff\"" : "");
                }
            }
        }

        canvas.End();
    }
}
