using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>The six kinematics of a point in the plane: its state, and the distance and speed that follow from it.</summary>
public static class Kinematics
{
    public const int Count = 6;

    /// <summary>The first four kinematics are the state, and are called the linear ones.</summary>
    public const int Linear = 4;

    public static IReadOnlyList<string> Names { get; } =
        ["position_x", "velocity_x", "position_y", "velocity_y", "distance", "speed"];

    /// <summary>The pairs of kinematics that statistics pool.</summary>
    public static IReadOnlyList<(string Name, int[] Members)> Groups { get; } =
        [("position", [0, 2]), ("velocity", [1, 3]), ("nonlinear", [4, 5])];

    /// <summary>Samples × 6, from two or more positions. Velocity is the central difference, one-sided at the ends.</summary>
    public static Matrix FromPositions(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double rate)
    {
        var result = new Matrix(x.Length, Count);
        for (var t = 0; t < x.Length; t++)
        {
            var (before, after) = (Math.Max(t - 1, 0), Math.Min(t + 1, x.Length - 1));
            var perSecond = rate / (after - before);
            var (vx, vy) = ((x[after] - x[before]) * perSecond, (y[after] - y[before]) * perSecond);
            ReadOnlySpan<double> row = [x[t], vx, y[t], vy, double.Hypot(x[t], y[t]), double.Hypot(vx, vy)];
            row.CopyTo(result.Row(t));
        }

        return result;
    }
}
