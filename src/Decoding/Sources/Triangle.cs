using System.Runtime.CompilerServices;

namespace BciPipeline.Decoding.Sources;

/// <summary>A flat triangle, whose corners run counter-clockwise seen from outside.</summary>
public readonly record struct Triangle(Point A, Point B, Point C)
{
    /// <summary>Outwards, and as long as twice the area.</summary>
    public Point Normal { get; } = (B - A).Cross(C - A);

    /// <summary>Positive seen from inside (van Oosterom and Strackee 1983).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SolidAngle(Point from)
    {
        var (a, b, c) = (A - from, B - from, C - from);
        var (la, lb, lc) = (a.Length, b.Length, c.Length);
        return 2 * Math.Atan2(a.Dot(Normal), (la * lb * lc) + (a.Dot(b) * lc) + (a.Dot(c) * lb) + (b.Dot(c) * la));
    }

    /// <summary>
    /// The solid angle weighted by each corner's linear hat function φ (de Munck 1992): φ(p)·Ω − d·∇φ·Σ m ∫dl/r, with p the
    /// foot of the point, d its depth below the plane, and m the outward normals of the edges.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point CornerAngles(Point from)
    {
        var (a, b, c) = (A - from, B - from, C - from);
        var edges = EdgeTerm(a, b) + EdgeTerm(b, c) + EdgeTerm(c, a);
        var (angle, square) = (SolidAngle(from), Normal.Dot(Normal));
        var shift = a.Dot(Normal) / square * edges.Cross(Normal);
        return -1 / square * new Point(
            Normal.Cross(c - b).Dot((angle * b) + shift),
            Normal.Cross(a - c).Dot((angle * c) + shift),
            Normal.Cross(b - a).Dot((angle * a) + shift));
    }

    /// <summary>The point of the triangle with these weights of its corners.</summary>
    public Point At(Point weights) => (weights.X * A) + (weights.Y * B) + (weights.Z * C);

    /// <summary>The weights of the corners at the triangle's nearest point.</summary>
    public Point Nearest(Point point)
    {
        if (Weights(point) is { X: >= 0, Y: >= 0, Z: >= 0 } inside)
        {
            return inside;
        }

        var (ab, bc, ca, self) = (Along(A, B, point), Along(B, C, point), Along(C, A, point), this);
        Point[] onEdges = [new(1 - ab, ab, 0), new(0, 1 - bc, bc), new(ca, 0, 1 - ca)];
        return onEdges.MinBy(weights => (self.At(weights) - point).Length);
    }

    /// <summary>Whether the line from one point to the other passes through the triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsPiercedBy(Point from, Point to)
    {
        var (start, end) = (Normal.Dot(from - A), Normal.Dot(to - A));

        // The margin keeps a line through an edge from slipping between its two faces by rounding.
        return start * end < 0 && Weights(from + (start / (start - end) * (to - from))) is { X: > -1e-9, Y: > -1e-9, Z: > -1e-9 };
    }

    private Point Weights(Point point)
    {
        var (a, b, c) = (A - point, B - point, C - point);
        return 1 / Normal.Dot(Normal) * new Point(b.Cross(c).Dot(Normal), c.Cross(a).Dot(Normal), a.Cross(b).Dot(Normal));
    }

    private static double Along(Point from, Point to, Point point) =>
        Math.Clamp((point - from).Dot(to - from) / (to - from).Dot(to - from), 0, 1);

    /// <summary>The edge's direction times the integral of 1/r along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point EdgeTerm(Point from, Point to)
    {
        var (length, reach) = ((to - from).Length, from.Length + to.Length);
        return Math.Log((reach + length) / (reach - length)) / length * (to - from);
    }
}
