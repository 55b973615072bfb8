namespace BciPipeline.Decoding.Montages;

/// <summary>A point on the unit sphere: X towards the right ear, Y towards the nose, Z towards the vertex.</summary>
public readonly record struct ScalpPosition(double X, double Y, double Z)
{
    /// <summary>
    /// The point <paramref name="polar"/> degrees from the vertex, <paramref name="azimuth"/> degrees right of the nose.
    /// </summary>
    public static ScalpPosition FromDegrees(double polar, double azimuth)
    {
        var (radius, height) = double.SinCosPi(polar / 180);
        var (right, front) = double.SinCosPi(azimuth / 180);
        return new ScalpPosition(radius * right, radius * front, height);
    }

    /// <summary>The direction of a measured position from the centre of the head, in any unit.</summary>
    public static ScalpPosition Towards(double x, double y, double z)
    {
        var length = Math.Sqrt((x * x) + (y * y) + (z * z));
        return new ScalpPosition(x / length, y / length, z / length);
    }

    /// <summary>The distance along the scalp, in radians.</summary>
    public double AngleTo(ScalpPosition other) => Math.Acos(Math.Clamp((X * other.X) + (Y * other.Y) + (Z * other.Z), -1, 1));

    /// <summary>
    /// The place on a map seen from above, nose up (azimuthal equidistant). The circle through nasion, ears and inion
    /// has radius 1, that through Fpz, T7 and Oz 0.8.
    /// </summary>
    public (double X, double Y) Project()
    {
        var radius = double.Hypot(X, Y);
        var scale = radius == 0 ? 0 : double.Atan2Pi(radius, Z) * 2 / radius;
        return (X * scale, Y * scale);
    }
}
