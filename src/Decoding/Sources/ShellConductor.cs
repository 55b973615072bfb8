using System.Numerics;
using System.Runtime.CompilerServices;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Sources;

/// <summary>
/// Concentric spheres about the origin, solved by the Legendre series (de Munck 1988). A dipole q at b·u gives, at the scalp
/// point R·e with c = u·e, the potential Σ fₙ (b/R)ⁿ⁻¹ [n Pₙ(c) u + Pₙ′(c) (e − c u)]·q / (4π σ R²).
/// </summary>
/// <param name="brain">The radius of the brain in millimetres. The others are outer radii too.</param>
public sealed class ShellConductor(double brain, double skull, double scalp, Conductivities conductivities) : IConductor
{
    private const int MostTerms = 1000;
    private const double Precision = 1e-10;

    private readonly double[] _gains = [.. Enumerable.Range(0, MostTerms + 1).Select(n => Gain(
        n, [(skull / scalp, conductivities.Scalp), (brain / skull, conductivities.Skull), (1, conductivities.Brain)]))];

    public Matrix Leadfield(IReadOnlyList<Point> electrodes, IReadOnlyList<Point> sources)
    {
        var directions = electrodes.Select(electrode => electrode.Direction).ToArray();
        var leadfield = new Matrix(directions.Length, 3 * sources.Count);
        var scale = 1e6 / (4 * Math.PI * conductivities.Brain * scalp * scalp);
        var cosines = new double[directions.Length + Vector<double>.Count];
        foreach (var (index, source) in sources.Index())
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(source.Length, brain);
            var outward = source.Length > 0 ? source.Direction : new(0, 0, 1);
            for (var i = 0; i < directions.Length; i++)
            {
                cosines[i] = directions[i].Dot(outward);
            }

            for (var first = 0; first < directions.Length; first += Vector<double>.Count)
            {
                var (radial, tangential) = Series(new(cosines, first), source.Length / scalp);
                for (var i = first; i < Math.Min(directions.Length, first + Vector<double>.Count); i++)
                {
                    var field =
                        (radial[i - first] * outward) + (tangential[i - first] * (directions[i] - (cosines[i] * outward)));
                    (scale * field).CopyTo(leadfield.Row(i)[(3 * index)..]);
                }
            }
        }

        return leadfield;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vector<double> Radial, Vector<double> Tangential) Series(Vector<double> cosine, double eccentricity)
    {
        Vector<double> radial = default, tangential = default, before = Vector<double>.One, legendre = cosine, slope = before;
        var power = 1.0;
        for (var n = 1; n <= MostTerms && power > Precision; n++, power *= eccentricity)
        {
            radial += _gains[n] * power * n * legendre;
            tangential += _gains[n] * power * slope;
            slope = (cosine * slope) + ((n + 1.0) * legendre);
            (before, legendre) = (legendre, (((2.0 * n) + 1) / (n + 1) * cosine * legendre) - (n / (n + 1.0) * before));
        }

        return (radial, tangential);
    }

    /// <summary>
    /// fₙ: starts at the scalp with unit potential and no current, and carries both inwards through each shell as a growing and
    /// a decaying part. Each shell's ratio^−(n+1) is left out, since their product cancels against the source's own decay.
    /// </summary>
    private static double Gain(int n, (double Ratio, double Conductivity)[] shells)
    {
        double potential = 1, current = 0, decaying = 0;
        foreach (var (ratio, conductivity) in shells)
        {
            decaying = ((n * potential) - (current / conductivity)) / ((2 * n) + 1);
            var growing = (potential - decaying) * Math.Pow(ratio, (2 * n) + 1);
            (potential, current) = (growing + decaying, conductivity * ((n * growing) - ((n + 1) * decaying)));
        }

        return 1 / decaying;
    }
}
