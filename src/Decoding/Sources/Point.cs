using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Sources;

/// <summary>
/// A point or a vector. In a head it is in millimetres: X towards the right ear, Y towards the nose, Z upwards.
/// </summary>
public readonly record struct Point(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public Point Direction => 1 / Length * this;

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public static Point Mean(IReadOnlyCollection<Point> points) => 1.0 / points.Count * points.Aggregate((a, b) => a + b);

    public static Point[] FromRows(Matrix rows) =>
        [.. Enumerable.Range(0, rows.Rows).Select(row => new Point(rows[row, 0], rows[row, 1], rows[row, 2]))];

    public static Matrix ToRows(IReadOnlyCollection<Point> points) =>
        new(points.Count, 3, [.. points.SelectMany(point => new[] { point.X, point.Y, point.Z })]);

    public double Dot(Point other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Point Cross(Point other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>Writes the three coordinates.</summary>
    public void CopyTo(Span<double> destination) => (destination[0], destination[1], destination[2]) = (X, Y, Z);

    // A record would also print its Direction, and that of the Direction, without end.
    public override string ToString() => $"({X}, {Y}, {Z})";
}
