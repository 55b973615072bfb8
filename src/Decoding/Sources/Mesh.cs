using System.Runtime.CompilerServices;
using BciPipeline.Common;

namespace BciPipeline.Decoding.Sources;

/// <summary>A closed surface of triangles that face outwards.</summary>
public sealed class Mesh
{
    /// <param name="name">What messages call the surface.</param>
    /// <param name="faces">Three indices each. They may all run clockwise.</param>
    /// <exception cref="InputException">The surface is not closed, or a face or a vertex is unusable.</exception>
    public Mesh(string name, IReadOnlyList<Point> vertices, IReadOnlyList<int[]> faces)
    {
        (Name, Vertices) = (name, vertices);
        RefuseOpen(faces);
        var volume = faces.Sum(face => vertices[face[0]].Dot(vertices[face[1]].Cross(vertices[face[2]])));
        Faces = [.. faces.Select(face => volume < 0 ? [face[0], face[2], face[1]] : face)];
        Triangles = [.. Faces.Select(face => new Triangle(vertices[face[0]], vertices[face[1]], vertices[face[2]]))];
        if (Array.FindIndex(Triangles, triangle => !(triangle.Normal.Length > 0)) is >= 0 and var flat)
        {
            throw new InputException($"{name}: face {flat} has no area. Merge its vertices in a mesh editor.");
        }
    }

    public string Name { get; }

    public IReadOnlyList<Point> Vertices { get; }

    public int[][] Faces { get; }

    public Triangle[] Triangles { get; }

    /// <summary>Refuses surfaces, given from the outermost in, that cross themselves or each other or are not nested.</summary>
    public static void RefuseUnlessNested(IReadOnlyList<Mesh> surfaces)
    {
        foreach (var (mesh, other) in surfaces.SelectMany(mesh => surfaces.Select(other => (mesh, other))))
        {
            if (mesh.FaceThatCrosses(other) is { } face)
            {
                throw new InputException($"{mesh.Name} intersects {(mesh == other ? "itself" : other.Name)} at its face {face}. "
                    + "The boundary-element model needs nested surfaces: move them apart there.");
            }
        }

        foreach (var (outer, inner) in surfaces.Zip(surfaces.Skip(1))
            .Where(pair => !pair.First.Contains(pair.Second.Vertices[0])))
        {
            throw new InputException($"{inner.Name} does not lie inside {outer.Name}. Check their names, units and frames.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Contains(Point point)
    {
        var angle = 0.0;
        foreach (ref readonly var triangle in Triangles.AsSpan())
        {
            angle += triangle.SolidAngle(point);
        }

        return Math.Abs(angle - (4 * Math.PI)) < 1e-3;
    }

    /// <summary>The nearest point of the surface, as a face and the weights of its corners.</summary>
    public (int[] Face, Point Weights) Nearest(Point point)
    {
        // No point of a face is nearer than a corner is, less the two edges that meet there.
        var bound = Vertices.Min(vertex => (vertex - point).Length);
        return Triangles.Index()
            .Where(each =>
                (each.Item.A - point).Length - (each.Item.B - each.Item.A).Length - (each.Item.C - each.Item.A).Length <= bound)
            .Select(each => (each.Index, Weights: each.Item.Nearest(point)))
            .OrderBy(each => (Triangles[each.Index].At(each.Weights) - point).Length)
            .Select(each => (Faces[each.Index], each.Weights)).First();
    }

    private static IEnumerable<(int From, int To)> Edges(int[] face) =>
        [(face[0], face[1]), (face[1], face[2]), (face[2], face[0])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? FaceThatCrosses(Mesh other)
    {
        for (var face = 0; face < Faces.Length; face++)
        {
            foreach (var (from, to) in Edges(Faces[face]).Where(edge => edge.From < edge.To))
            {
                var (start, end) = (Vertices[from], Vertices[to]);
                for (var i = 0; i < other.Faces.Length; i++)
                {
                    if (other.Triangles[i].IsPiercedBy(start, end) && !(other == this && Faces[i].AsSpan().ContainsAny(from, to)))
                    {
                        return face;
                    }
                }
            }
        }

        return null;
    }

    /// <summary>A closed surface passes each edge once in each direction.</summary>
    private void RefuseOpen(IReadOnlyList<int[]> faces)
    {
        HashSet<(int From, int To)> edges = [];
        foreach (var (index, face) in faces.Index())
        {
            if (face.Any(vertex => vertex < 0 || vertex >= Vertices.Count))
            {
                throw new InputException($"{Name}: face {index} has the corners {string.Join(", ", face)}, but the vertices are "
                    + $"0 to {Vertices.Count - 1}. Indices count from 0.");
            }

            if (!Edges(face).All(edges.Add))
            {
                throw new InputException($"{Name}: face {index} is repeated, or runs against its neighbours. Repair the mesh.");
            }
        }

        foreach (var (from, to) in edges.Where(edge => !edges.Contains((edge.To, edge.From))))
        {
            throw new InputException($"{Name} is open at the edge from vertex {from} to {to}. Close the hole.");
        }

        foreach (var vertex in Enumerable.Range(0, Math.Max(1, Vertices.Count)).Except(edges.Select(edge => edge.From)))
        {
            throw new InputException($"{Name}: no face has vertex {vertex}. Remove it, or add the faces that are missing.");
        }
    }
}
