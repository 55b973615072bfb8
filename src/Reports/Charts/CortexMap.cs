using System.Text;

namespace BciPipeline.Reports.Charts;

/// <summary>A point of a cortex, with x to the right, y to the nose and z upwards.</summary>
/// <param name="Region">An index into a map's values; −1 outside the regions.</param>
public sealed record CortexPoint(double X, double Y, double Z, int Region);

/// <summary>
/// The outlines of a cortex's regions from above, from behind, and for each hemisphere from the midline. Any cloud of points
/// will do: each pixel takes the region of the point nearest to the viewer.
/// </summary>
public sealed class CortexViews
{
    internal const int Side = 80, Size = 2 * Side;

    private const int Pixel = 2, Cells = Side / Pixel;

    public CortexViews(IReadOnlyList<CortexPoint> points)
    {
        double Middle(Func<CortexPoint, double> axis) => (points.Min(axis) + points.Max(axis)) / 2;
        var (x, y, z) = (Middle(point => point.X), Middle(point => point.Y), Middle(point => point.Z));
        var scale = ((Cells / 2) - 2) / points.Max(
            point => Math.Max(Math.Abs(point.X - x), Math.Max(Math.Abs(point.Y - y), Math.Abs(point.Z - z))));
        var centred = points.Select(
            point => new CortexPoint(scale * (point.X - x), scale * (point.Y - y), scale * (point.Z - z), point.Region));

        // Each view turns the points so that X runs right, Y up and Z towards the viewer.
        IEnumerable<CortexPoint>[] views =
        [
            centred,
            centred.Select(point => point with { Y = point.Z, Z = -point.Y }),
            centred.Where(point => point.X < 0).Select(point => point with { X = point.Y, Y = point.Z, Z = point.X }),
            centred.Where(point => point.X >= 0).Select(point => point with { X = -point.Y, Y = point.Z, Z = -point.X }),
        ];
        var reach = Math.Max(1.5, 1.7 * Cells / Math.Sqrt(points.Count));
        foreach (var (index, view) in views.Index())
        {
            Trace(Visible(view, reach), index % 2 * Side, index / 2 * Side);
        }
    }

    internal SortedDictionary<int, StringBuilder> Outlines { get; } = [];

    /// <summary>Each point is a small cone, so that of two at a like depth the one nearer to the pixel shows.</summary>
    private static int?[] Visible(IEnumerable<CortexPoint> view, double reach)
    {
        var (regions, heights) = (new int?[Cells * Cells], new double[Cells * Cells]);
        foreach (var point in view)
        {
            var (x, y) = ((Cells / 2) + point.X - 0.5, (Cells / 2) - point.Y - 0.5);
            for (var row = Math.Max(0, (int)(y - reach)); row < Math.Min(Cells, y + reach); row++)
            {
                for (var column = Math.Max(0, (int)(x - reach)); column < Math.Min(Cells, x + reach); column++)
                {
                    var (cell, distance) = ((row * Cells) + column, double.Hypot(column - x, row - y));
                    if (distance <= reach && (regions[cell] is null || point.Z - (2 * distance) > heights[cell]))
                    {
                        (regions[cell], heights[cell]) = (point.Region, point.Z - (2 * distance));
                    }
                }
            }
        }

        return regions;
    }

    private void Trace(int?[] regions, int left, int top)
    {
        for (int start = 0, end = 1; start < regions.Length; end++)
        {
            if (end % Cells == 0 || regions[end] != regions[start])
            {
                if (regions[start] is { } region)
                {
                    Outlines.TryAdd(region, new());
                    Outlines[region]
                        .Append($"M{left + (start % Cells * Pixel)} {top + (start / Cells * Pixel) + 1}h{(end - start) * Pixel}");
                }

                start = end;
            }
        }
    }
}

/// <summary>
/// A value for each region, drawn on the cortex. Put it in <see cref="Panels"/> with its colour bar as the key.
/// </summary>
public sealed class CortexMap(CortexViews views, IReadOnlyList<double> values, ColourBar colours) : Chart
{
    internal override (double Width, double Height) Draw(Canvas canvas)
    {
        DrawTitle(canvas, CortexViews.Side, CortexViews.Size);
        var map = new Canvas();
        map.Begin(" shape-rendering=\"crispEdges\" stroke-width=\"2\"");
        foreach (var (region, outline) in views.Outlines)
        {
            var colour = region >= 0 && double.IsFinite(values[region])
                ? colours.At(colours.Position(values[region])).Colour
                : Palette.Grid;
            map.Path(outline.ToString(), $" stroke=\"{colour}\"");
        }

        map.End();
        map.Text(CortexViews.Side / 2, CortexViews.Size - 4, "left", Anchor.Middle, Canvas.Muted);
        map.Text(CortexViews.Side * 3 / 2, CortexViews.Size - 4, "right", Anchor.Middle, Canvas.Muted);
        canvas.Place(map, 0, TitleHeight);
        return (CortexViews.Size + 4, TitleHeight + CortexViews.Size + 4);
    }
}
