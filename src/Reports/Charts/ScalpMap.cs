using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Reports.Charts;

/// <summary>
/// A value at a point of the head seen from above: x to the right ear, y to the nose, and the outline at radius 1.
/// </summary>
public sealed record ScalpPoint(double X, double Y, double Value);

/// <summary>
/// Values interpolated over the scalp, as filled contours. Put it in <see cref="Panels"/> with its colour bar as the key.
/// </summary>
public sealed class ScalpMap(IReadOnlyList<ScalpPoint> points, ColourBar colours) : Chart
{
    private const int Nodes = 33;
    private const int Levels = 15;
    private const double LeastMargin = 0.32;

    public double Size { get; init; } = 150;

    internal override (double Width, double Height) Draw(Canvas canvas)
    {
        var known = points.Where(point => double.IsFinite(point.X + point.Y + point.Value)).ToArray();
        var reach = known.Select(point => double.Hypot(point.X, point.Y) * 1.04).Append(1).Max();
        var (x, y, radius) = (Size / 2, TitleHeight + Size / 2, Size * 0.43);
        if (known.Length > 0)
        {
            DrawField(canvas, known, reach, x, y, radius);
        }

        var head = radius / reach;
        canvas.Begin($" fill=\"none\" stroke=\"{Palette.Ink}\" stroke-width=\"1.2\"");
        canvas.Circle(x, y, head);
        var unit = Canvas.R(head / 7);
        canvas.Path($"M{Canvas.R(x - unit)} {Canvas.R(y - head * 0.99)}l{unit} {-unit}l{unit} {unit}", "");
        canvas.Path($"M{Canvas.R(x - head * 0.99)} {Canvas.R(y - unit)}a3 5 0 0 0 0 {2 * unit}", "");
        canvas.Path($"M{Canvas.R(x + head * 0.99)} {Canvas.R(y - unit)}a3 5 0 0 1 0 {2 * unit}", "");
        canvas.End();
        foreach (var point in known)
        {
            canvas.Circle(x + point.X * head, y - point.Y * head, 0.9);
        }

        DrawTitle(canvas, x, Size);
        return (Size, TitleHeight + Size);
    }

    private void DrawField(Canvas canvas, ScalpPoint[] known, double reach, double x, double y, double radius)
    {
        // Beyond the outer electrodes the spline overshoots, and would show values that nothing measured.
        var spline = Spline(known, reach);
        var (least, most) = (known.Min(point => point.Value), known.Max(point => point.Value));
        var (field, remoteness) = (new double[Nodes, Nodes], new double[Nodes, Nodes]);
        for (var row = 0; row < Nodes; row++)
        {
            for (var column = 0; column < Nodes; column++)
            {
                var (right, up) = (Across(column) * reach, -Across(row) * reach);
                field[row, column] = colours.Position(Math.Clamp(spline(right, up), least, most));
                remoteness[row, column] = Distance(known, right, up);
            }
        }

        canvas.Circle(x, y, radius, $" fill=\"{colours.At(0.5 / Levels).Colour}\"");
        for (var level = 1; level < Levels; level++)
        {
            var outline = Contours.Above(field, (double)level / Levels, Place);
            canvas.Path(outline, $" fill=\"{colours.At((level + 0.5) / Levels).Colour}\" fill-rule=\"evenodd\"");
        }

        // Far from every electrode the spline only extrapolates, so that part of the head is left blank.
        var margin = known.Select((point, i) => Distance(known, point.X, point.Y, besides: i)).Append(LeastMargin).Max();
        var blank = Contours.Above(remoteness, margin, Place);
        canvas.Path(blank, " fill=\"#fff\" stroke=\"#fff\" fill-rule=\"evenodd\"");

        // What lies outside the disc is drawn in to its rim.
        (double, double) Place(double row, double column)
        {
            var (right, down) = (Across(column), Across(row));
            var scale = radius / Math.Max(1, double.Hypot(right, down));
            return (x + right * scale, y + down * scale);
        }
    }

    /// <summary>From a place to the nearest point.</summary>
    private static double Distance(ScalpPoint[] known, double x, double y, int besides = -1)
    {
        var least = 4.0;
        for (var i = 0; i < known.Length; i++)
        {
            var (right, up) = (known[i].X - x, known[i].Y - y);
            least = i == besides ? least : Math.Min(least, right * right + up * up);
        }

        return Math.Sqrt(least);
    }

    private static double Across(double node) => 2 * node / (Nodes - 1) - 1;

    /// <summary>
    /// f(p) = mean + Σᵢ wᵢ·φ(|p − pᵢ|/R) through the given values, with φ(r) = (1 − r)⁴(4r + 1) (Wendland 1995), which is
    /// positive definite. R exceeds every distance on the map, so f bends like a spline. A ridge lets electrodes share a place.
    /// </summary>
    private static Func<double, double, double> Spline(ScalpPoint[] known, double reach)
    {
        double Kernel(ScalpPoint point, double x, double y)
        {
            var r = Math.Sqrt((point.X - x) * (point.X - x) + (point.Y - y) * (point.Y - y)) / (3 * reach);
            return (1 - r) * (1 - r) * (1 - r) * (1 - r) * (4 * r + 1);
        }

        var (mean, gram) = (known.Sum(point => point.Value) / known.Length, new Matrix(known.Length, known.Length));
        for (var i = 0; i < known.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                gram[i, j] = Kernel(known[i], known[j].X, known[j].Y) + (i == j ? 1e-5 : 0);
            }
        }

        var weights = Cholesky.Of(gram).Solve(Array.ConvertAll(known, point => point.Value - mean));
        return (x, y) =>
        {
            var sum = mean;
            for (var i = 0; i < known.Length; i++)
            {
                sum += weights[i] * Kernel(known[i], x, y);
            }

            return sum;
        };
    }
}
