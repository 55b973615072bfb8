using MathNet.Numerics.LinearAlgebra;

namespace BciPipeline.Reports.Charts;

/// <summary>A value at a point of the head seen from above: x to the right ear, y to the nose, and the outline at radius 1.</summary>
public sealed record ScalpPoint(double X, double Y, double Value);

/// <summary>Values interpolated over the scalp, as filled contours. Put it in <see cref="Panels"/> with its colour bar as the key.</summary>
public sealed class ScalpMap(IReadOnlyList<ScalpPoint> points, ColourBar colours) : Chart
{
    private const int Nodes = 33;
    private const int Levels = 15;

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
        var spline = ThinPlateSpline(known);
        var field = new double[Nodes, Nodes];
        for (var row = 0; row < Nodes; row++)
        {
            for (var column = 0; column < Nodes; column++)
            {
                field[row, column] = colours.Position(spline(Across(column) * reach, -Across(row) * reach));
            }
        }

        canvas.Circle(x, y, radius, $" fill=\"{colours.At(0.5 / Levels).Colour}\"");
        for (var level = 1; level < Levels; level++)
        {
            var outline = Contours.Above(field, (double)level / Levels, (row, column) =>
            {
                // What lies outside the disc is drawn in to its rim.
                var (right, down) = (Across(column), Across(row));
                var scale = radius / Math.Max(1, double.Hypot(right, down));
                return (x + right * scale, y + down * scale);
            });
            canvas.Path(outline, $" fill=\"{colours.At((level + 0.5) / Levels).Colour}\" fill-rule=\"evenodd\"");
        }
    }

    private static double Across(double node) => 2 * node / (Nodes - 1) - 1;

    /// <summary>
    /// f(p) = c + Σᵢ wᵢ·r²·ln r with r = |p − pᵢ| and Σw = 0, through the given values (Duchon 1977, without the linear terms,
    /// which electrodes in one row would leave undetermined). A small ridge lets two electrodes share a place.
    /// </summary>
    private static Func<double, double, double> ThinPlateSpline(ScalpPoint[] known)
    {
        static double Kernel(ScalpPoint point, double x, double y)
        {
            var squared = (point.X - x) * (point.X - x) + (point.Y - y) * (point.Y - y);
            return squared == 0 ? 0 : squared * Math.Log(squared / 64) / 2;
        }

        var n = known.Length;
        var system = Matrix<double>.Build.Dense(n + 1, n + 1, (i, j) =>
            i == j ? (i < n ? 1e-6 : 0) : i == n || j == n ? 1 : Kernel(known[i], known[j].X, known[j].Y));
        var weights = system.Solve(Vector<double>.Build.Dense(n + 1, i => i < n ? known[i].Value : 0)).ToArray();
        return (x, y) =>
        {
            var sum = weights[n];
            for (var i = 0; i < n; i++)
            {
                sum += weights[i] * Kernel(known[i], x, y);
            }

            return sum;
        };
    }
}
