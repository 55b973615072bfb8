using BciPipeline.Common;
using BciPipeline.Decoding.Montages;
using BciPipeline.Decoding.Sources;
using BciPipeline.Numerics.LinearAlgebra;
using static BciPipeline.Decoding.Tests.Trajectory.Pursuits;

namespace BciPipeline.Decoding.Tests.Sources;

public sealed class HeadModelTests
{
    private static readonly ShellConductor Shells = SphericalHead.Conductor(new());

    [Fact]
    public void Sphere_AgreesWithTheSeriesAndWithMne()
    {
        var leadfield = Shells.Leadfield(Points("ref_sphere_electrodes", 1), Points("ref_sphere_dipoles", 1));

        Assert.InRange(Errors(Numbers("ref_sphere_leadfield_series", 1), leadfield).Max(), 0, 1e-5);
        Assert.InRange(Errors(Numbers("ref_sphere_leadfield_mne", 1), leadfield).Max(), 0, 0.005);
    }

    [Fact]
    public void BoundaryElements_AndTheRegionsKernel_AgreeWithTheReferencesOnTheTemplateHead()
    {
        Mesh[] surfaces = [Surface("scalp"), Surface("outer_skull"), Surface("inner_skull")];
        var electrodes =
            Cells("electrodes_1005").Zip(Points("electrodes_1005", 2)).ToDictionary(each => each.First[0], each => each.Second);
        Mesh.RefuseUnlessNested(surfaces);
        var head = new BoundaryElements(surfaces, BoundaryElements.Solve(surfaces, new()));

        var leadfield =
            head.Leadfield([.. Cells("ref_bem_leadfield_mne").Select(row => electrodes[row[0]])], Points("ref_bem_dipoles", 1));
        Assert.InRange(Errors(Numbers("ref_bem_leadfield_mne", 1), leadfield).Max(), 0, 1e-4);

        var cortex = new Cortex(Points("cortex_vertices", 0), [.. Cells("cortex_vertices").Select(row => row[^1])]);
        Point[] cap = [.. Lines("ref_roi28_kernel")[0].Split(',')[1..].Select(name => electrodes[name])];
        var kernel = cortex.RegionMeans(Sloreta.Kernel(head.Leadfield(cap, cortex.Sources), Matrix.Identity(60)));
        var rows =
            Cells("ref_roi28_kernel").Select(row => (3 * cortex.Regions.ToList().IndexOf(row[0][..^2])) + row[0][^1] - 'x');
        AssertClose(Numbers("ref_roi28_kernel", 1), kernel.SelectRows([.. rows]), 1e-3);
    }

    [Fact]
    public void BoundaryElements_ApproachTheSphere_OnSphericalMeshes()
    {
        Point[] electrodes = [.. TenFiveSystem.Names.Take(90).Select(name => SphericalHead.Electrode(name)!.Value)];
        Point[] dipoles = [new(0, 0, 0), new(10, -20, 30), new(-40, 15, 35), new(5, 55, 20)];
        Matrix Leadfield(int refinements)
        {
            Mesh[] surfaces = [Ball(90, refinements), Ball(82.8, refinements), Ball(78.3, refinements)];
            return new BoundaryElements(surfaces, BoundaryElements.Solve(surfaces, new())).Leadfield(electrodes, dipoles);
        }

        var (exact, coarse, fine) = (Shells.Leadfield(electrodes, dipoles), Leadfield(2), Leadfield(3));

        // The references put the error of meshes this fine at up to 11%. Halving the edges must at least halve it.
        Assert.InRange(Errors(exact, fine).Max(), 0, 0.11);
        Assert.All(
            Errors(exact, fine).Zip(Errors(exact, coarse)), errors => Assert.InRange(errors.First / errors.Second, 0, 0.5));
    }

    [Fact]
    public void Sloreta_AgreesWithTheReferenceKernel() => AssertClose(
        Numbers("ref_sloreta_kernel", 1), Sloreta.Kernel(Numbers("ref_sphere_leadfield_series", 1), Matrix.Identity(32)), 1e-5);

    [Fact]
    public void Sloreta_LocatesNoiselessDipolesExactly_WhateverTheNoiseCovariance()
    {
        var (random, sources) = (new Numerics.RandomStream(0, "dipoles"), SphericalHead.Cortex.Sources);
        var leadfield = Shells.Leadfield(
            [.. TenFiveSystem.Names.Where((_, i) => i % 7 == 0).Select(name => SphericalHead.Electrode(name)!.Value)], sources);
        var kernel = Sloreta.Kernel(leadfield, Normal(random, 200, leadfield.Rows).Gram());

        Assert.All(random.Permutation(sources.Count)[..50], source =>
        {
            var estimate = kernel * (leadfield.Block(0, 3 * source, leadfield.Rows, 3) * Normal(random, 3, 1));
            Assert.Equal(source, estimate.Values.Chunk(3).Index().MaxBy(each => each.Item.Sum(value => value * value)).Index);
        });
    }

    [Fact]
    public void FieldPower_IsTheMedianSpreadOfTheMeanTrial()
    {
        var kernel = new Matrix(3, 1, [1, 0, -1]);

        Assert.Equal(
            2, Sloreta.GlobalFieldPower([(kernel, new(3, 1, [1, 4, 30]), 1), (2 * kernel, new(3, 1, [0, 1, 0]), 2)]), 1e-12);
    }

    [Fact]
    public void SphericalHead_Has28Regions() => Assert.Equal(28, SphericalHead.Cortex.Regions.Count);

    [Fact]
    public void Coregistration_UndoesAnyUnitAndFrame_ButNoMirror()
    {
        Point[] cap = [.. TenFiveSystem.Names.Select(name => SphericalHead.Electrode(name)!.Value)];

        var fit = new Coregistration([.. cap.Select(at => (0.001 * new Point(at.Y, -at.X, at.Z)) + new Point(1, 2, 3))], cap);

        Assert.Equal(1000, fit.Scale, 1e-6);
        Assert.InRange(fit.Misfits.Max(), 0, 1e-6);
        Assert.InRange(new Coregistration([.. cap.Select(at => at with { X = -at.X })], cap).Misfits.Average(), 30, 200);
    }

    [Fact]
    public void Mesh_IsRefusedByName_WhenOpenCrossingOrNotNested()
    {
        var (ball, inner) = (Ball(90, 2), Ball(80, 2));
        static string Refusal(Action action) => Assert.Throws<InputException>(action).Message;
        Mesh Dented(Mesh mesh, double factor) => new("dented", [factor * mesh.Vertices[0], .. mesh.Vertices.Skip(1)], mesh.Faces);

        Assert.StartsWith("skull is open at the edge", Refusal(() => _ = new Mesh("skull", ball.Vertices, ball.Faces[1..])));
        Assert.Contains("is repeated", Refusal(() => _ = new Mesh("skull", ball.Vertices, [.. ball.Faces, ball.Faces[0]])));
        Assert.Contains("count from 0", Refusal(() => _ = new Mesh("skull", [.. ball.Vertices.Skip(1)], ball.Faces)));
        Assert.Contains("intersects", Refusal(() => Mesh.RefuseUnlessNested([ball, Dented(inner, 1.3)])));
        Assert.Contains("dented intersects itself", Refusal(() => Mesh.RefuseUnlessNested([Dented(ball, -1.5)])));
        Assert.Contains("ball 90 does not lie inside ball 80", Refusal(() => Mesh.RefuseUnlessNested([inner, ball])));
        Assert.True(new Mesh("clockwise", ball.Vertices, [.. ball.Faces.Select(face => new[] { face[1], face[0], face[2] })])
            .Contains(default));
    }

    /// <summary>An icosahedron whose faces are split in four again and again.</summary>
    private static Mesh Ball(double radius, int refinements)
    {
        static Point Ring(int i) =>
            new Point(2 * double.CosPi(i % 10 / 5.0), 2 * double.SinPi(i % 10 / 5.0), i % 2 == 0 ? 1 : -1).Direction;
        var triangles = Enumerable.Range(0, 10).SelectMany(i => i % 2 == 0
            ? new Point[][] { [new(0, 0, 1), Ring(i), Ring(i + 2)], [Ring(i), Ring(i + 1), Ring(i + 2)] }
            : [[new(0, 0, -1), Ring(i + 2), Ring(i)], [Ring(i + 1), Ring(i), Ring(i + 2)]]).ToList();
        for (var i = 0; i < refinements; i++)
        {
            triangles = [.. triangles.SelectMany(t =>
            {
                var (ab, bc, ca) = ((t[0] + t[1]).Direction, (t[1] + t[2]).Direction, (t[2] + t[0]).Direction);
                return new Point[][] { [t[0], ab, ca], [t[1], bc, ab], [t[2], ca, bc], [ab, bc, ca] };
            })];
        }

        var vertices = triangles.SelectMany(corners => corners).Distinct().ToList();
        return new($"ball {radius}", vertices.ConvertAll(at => radius * at),
            triangles.ConvertAll(corners => Array.ConvertAll(corners, vertices.IndexOf)));
    }

    /// <summary>The relative error of each dipole, against the common average.</summary>
    private static IEnumerable<double> Errors(Matrix expected, Matrix actual) =>
        Enumerable.Range(0, expected.Columns / 3).Select(dipole =>
    {
        double Size(Matrix all) => (References.CommonAverage(all.Rows) * all.Block(0, 3 * dipole, all.Rows, 3)).FrobeniusNorm();
        return Size(expected - actual) / Size(expected);
    });

    private static Mesh Surface(string name) =>
        new(name, Points($"{name}_vertices", 0), [.. Cells($"{name}_faces").Select(row => Array.ConvertAll(row, int.Parse))]);

    private static string[] Lines(string name) => File.ReadAllLines(Repository.Shared($"data/headmodel/{name}.csv"));

    private static List<string[]> Cells(string name) => [.. Lines(name).Skip(1).Select(line => line.Split(','))];

    private static Point[] Points(string name, int first) =>
        [.. Cells(name)
            .Select(row => new Point(double.Parse(row[first]), double.Parse(row[first + 1]), double.Parse(row[first + 2])))];

    private static Matrix Numbers(string name, int first) =>
        Matrix.Stack(
            Cells(name).ConvertAll(row => new Matrix(1, row.Length - first, Array.ConvertAll(row[first..], double.Parse))));
}
