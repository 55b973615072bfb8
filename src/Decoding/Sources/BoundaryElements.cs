using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Sources;

/// <summary>
/// Three nested compartments, solved by linear collocation (de Munck 1992). The brain is solved alone first, or the skull's
/// poor conductivity would magnify the error (Hämäläinen and Sarvas 1989).
/// </summary>
/// <param name="surfaces">The scalp, the outer skull and the inner skull.</param>
/// <param name="transfer">Their <see cref="Solve"/>.</param>
public sealed class BoundaryElements(IReadOnlyList<Mesh> surfaces, Matrix transfer) : IConductor
{
    private const int SourcesAtOnce = 64;

    /// <summary>
    /// Scalp vertices × all vertices: takes the potential v that a source would cause in an endless medium of unit conductivity
    /// to the true one. On surface i, (σᵢ⁻ + σᵢ⁺)·V = 2v + Σⱼ (σⱼ⁻ − σⱼ⁺)·∫V dΩⱼ / 2π, with σ⁻ inside and σ⁺ outside.
    /// </summary>
    public static Matrix Solve(
        IReadOnlyList<Mesh> surfaces, Conductivities conductivities, CancellationToken cancellation = default)
    {
        double[] sigma = [0, conductivities.Scalp, conductivities.Skull, conductivities.Brain];
        int[] starts = [0, .. surfaces.Select((_, i) => surfaces.Take(i + 1).Sum(surface => surface.Vertices.Count))];
        var (all, scalp, inner) = (starts[3], starts[1], starts[3] - starts[2]);

        // Both systems are transposed, since it is rows of their inverses that are needed.
        var (whole, isolated) = (Deflated(all), Deflated(inner));
        for (var i = 0; i < 3; i++)
        {
            for (var j = 0; j < 3; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                var (angles, factor) = (Angles(surfaces[i], surfaces[j]), (sigma[j + 1] - sigma[j]) / (sigma[i + 1] + sigma[i]));
                for (var row = 0; row < angles.Rows; row++)
                {
                    Vectors.AddScaled(-factor / Math.Tau, angles.Row(row), whole.Row(starts[j] + row)[starts[i]..]);
                }

                if ((i, j) == (2, 2))
                {
                    isolated.AddScaled(-1 / Math.Tau, angles);
                }
            }
        }

        var pick = new Matrix(all, scalp);
        Matrix.Identity(scalp).Values.CopyTo(pick.Values, 0);
        var inverse = Elimination.Solve(whole, pick);
        var throughBrain = Elimination.Solve(isolated, inverse.Block(starts[2], 0, inner, scalp));
        var ratio = conductivities.Skull / conductivities.Brain;
        for (var i = 0; i < 3; i++)
        {
            Vectors.Scale(
                2 * ratio / (sigma[i + 1] + sigma[i]), inverse.Values.AsSpan((starts[i] * scalp)..(starts[i + 1] * scalp)));
        }

        Vectors.AddScaled(-4 * ratio / (sigma[3] + sigma[2]), throughBrain.Values, inverse.Values.AsSpan(starts[2] * scalp));
        return inverse.Transposed();
    }

    public Matrix Leadfield(IReadOnlyList<Point> electrodes, IReadOnlyList<Point> sources)
    {
        var rows = new Matrix(electrodes.Count, transfer.Columns);
        foreach (var (index, (face, weights)) in electrodes.Select(surfaces[0].Nearest).Index())
        {
            Vectors.Combine(weights.X, transfer.Row(face[0]), weights.Y, transfer.Row(face[1]), rows.Row(index));
            Vectors.AddScaled(weights.Z, transfer.Row(face[2]), rows.Row(index));
        }

        Point[] vertices = [.. surfaces.SelectMany(surface => surface.Vertices)];
        var (leadfield, endless) = (new Matrix(rows.Rows, 3 * sources.Count), new double[vertices.Length * 3 * SourcesAtOnce]);
        foreach (var (index, some) in sources.Chunk(SourcesAtOnce).Index())
        {
            EndlessMedium(vertices, some, endless);
            var destination = leadfield.Values.AsSpan(3 * SourcesAtOnce * index);
            Gemm.Multiply(rows.View, new(endless, vertices.Length, 3 * some.Length), destination, leadfield.Columns);
        }

        return leadfield;
    }

    /// <summary>d / 4π|d|³ for each vertex and source, with d in metres.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EndlessMedium(Point[] vertices, Point[] sources, Span<double> potentials)
    {
        foreach (var vertex in vertices)
        {
            foreach (var source in sources)
            {
                var (offset, distance) = (vertex - source, (vertex - source).Length);
                (1e6 / (4 * Math.PI) / (distance * distance * distance) * offset).CopyTo(potentials);
                potentials = potentials[3..];
            }
        }
    }

    /// <summary>I + 11ᵀ/n. The second term settles the constant that a potential is free to have.</summary>
    private static Matrix Deflated(int size)
    {
        var matrix = Matrix.Uninitialised(size, size);
        Array.Fill(matrix.Values, 1.0 / size);
        matrix.AddToDiagonal(1);
        return matrix;
    }

    /// <summary>The solid angle of each vertex of <paramref name="seen"/> (rows) from each of <paramref name="from"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Angles(Mesh from, Mesh seen)
    {
        var (angles, points) = (new Matrix(seen.Vertices.Count, from.Vertices.Count), from.Vertices.ToArray());
        foreach (var (face, triangle) in seen.Faces.Zip(seen.Triangles))
        {
            for (var point = 0; point < points.Length; point++)
            {
                var shares = from == seen && face.AsSpan().Contains(point) ? default : triangle.CornerAngles(points[point]);
                angles[face[0], point] += shares.X;
                angles[face[1], point] += shares.Y;
                angles[face[2], point] += shares.Z;
            }
        }

        if (from == seen)
        {
            AddOwnFaces(seen, angles);
        }

        return angles;
    }

    /// <summary>A smooth surface fills 2π; what flat faces miss goes half to the vertex and half to its neighbours.</summary>
    private static void AddOwnFaces(Mesh mesh, Matrix angles)
    {
        var sums = angles.TransposeTimes([.. Enumerable.Repeat(1.0, angles.Rows)]);
        foreach (var own in mesh.Faces.SelectMany(face => face.Select(vertex => (face, vertex))).GroupBy(pair => pair.vertex))
        {
            var share = (Math.Tau - sums[own.Key]) / (4 * own.Count());
            foreach (var corner in own.SelectMany(pair => pair.face))
            {
                angles[corner, own.Key] += corner == own.Key ? 2 * share : share;
            }
        }
    }
}
