using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Sources;

/// <summary>The rotation, scale and shift that bring measured points nearest to a head's own (Horn 1987).</summary>
public sealed class Coregistration
{
    private readonly Point _from, _to, _axis;
    private readonly double _cosine;

    /// <param name="measured">Three or more points, in any unit and any right-handed frame.</param>
    /// <param name="template">The same points on the head.</param>
    public Coregistration(IReadOnlyList<Point> measured, IReadOnlyList<Point> template)
    {
        (_from, _to) = (Point.Mean(measured), Point.Mean(template));
        var (a, b) = (Point.ToRows([.. measured.Select(point => point - _from)]),
            Point.ToRows([.. template.Select(point => point - _to)]));
        var s = a.TransposeTimes(b);
        var quaternion = SymmetricEigen.Of(new(4, 4,
        [
            s[0, 0] + s[1, 1] + s[2, 2], 0, 0, 0,
            s[1, 2] - s[2, 1], s[0, 0] - s[1, 1] - s[2, 2], 0, 0,
            s[2, 0] - s[0, 2], s[0, 1] + s[1, 0], s[1, 1] - s[0, 0] - s[2, 2], 0,
            s[0, 1] - s[1, 0], s[2, 0] + s[0, 2], s[1, 2] + s[2, 1], s[2, 2] - s[0, 0] - s[1, 1],
        ])).Vectors.Row(3);
        (_cosine, _axis) = (quaternion[0], new(quaternion[1], quaternion[2], quaternion[3]));
        Scale = b.FrobeniusNorm() / a.FrobeniusNorm();
        Misfits = [.. measured.Zip(template, (point, own) => (Apply(point) - own).Length)];
    }

    /// <summary>Millimetres of the head for each unit of the measurement.</summary>
    public double Scale { get; }

    /// <summary>How far each point ends up from its counterpart, in millimetres.</summary>
    public double[] Misfits { get; }

    public Point Apply(Point measured)
    {
        var offset = measured - _from;
        return _to + (Scale * (offset + (2 * _axis.Cross(_axis.Cross(offset) + (_cosine * offset)))));
    }
}
