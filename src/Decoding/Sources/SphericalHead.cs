using BciPipeline.Decoding.Montages;

namespace BciPipeline.Decoding.Sources;

/// <summary>
/// The head that needs no files: three spheres, and a cortex made of a dome and the two walls between the hemispheres. Its 28
/// regions are patches about where the anatomical ones lie under the 10-05 system, and no more exact than that.
/// </summary>
public static class SphericalHead
{
    public const double ScalpRadius = 90;

    private const double BrainRadius = 78.3, SkullRadius = 82.8, CortexRadius = 68, WallOffset = 5, Spacing = 5, PatchRadius = 17;

    // Those of the right hemisphere: on the dome by degrees from the vertex and from the nose, on the wall by y and z.
    private static readonly (string Name, Point Centre)[] Patches =
    [
        ("aSFG", OnDome(55, 14)), ("pSFG", OnDome(27, 27)), ("mPreCG", OnDome(23, 95)), ("lPreCG", OnDome(53, 80)),
        ("mPoCG", OnDome(28, 125)), ("lPoCG", OnDome(55, 100)), ("aSPL", OnDome(39, 143)), ("pSPL", OnDome(52, 158)),
        ("sOG", OnDome(74, 158)), ("iOG", OnDome(92, 155)),
        ("PCL", new(WallOffset, -10, 55)), ("aPCU", new(WallOffset, -28, 45)), ("pPCU", new(WallOffset, -42, 32)),
        ("CU", new(WallOffset, -53, 15)),
    ];

    public static Cortex Cortex { get; } = Construct();

    public static ShellConductor Conductor(Conductivities conductivities) =>
        new(BrainRadius, SkullRadius, ScalpRadius, conductivities);

    /// <summary>Where an electrode of the 10-05 system lies, or null if the system has none of that name.</summary>
    public static Point? Electrode(string name) =>
        TenFiveSystem.Find(name) is { } position ? ScalpRadius * new Point(position.X, position.Y, position.Z) : null;

    private static Point OnDome(double polar, double azimuth)
    {
        var (x, y, z) = ScalpPosition.FromDegrees(polar, azimuth);
        return CortexRadius * new Point(x, y, z);
    }

    private static Cortex Construct()
    {
        // A Fibonacci spiral covers a sphere evenly.
        var count = (int)(4 * Math.PI * CortexRadius * CortexRadius / (Spacing * Spacing));
        var dome = Enumerable.Range(0, count)
            .Select(i => OnDome(180 * double.AcosPi(1 - ((2.0 * i + 1) / count)), i * 180 * (3 - Math.Sqrt(5))))
            .Where(point => point.X > WallOffset && point.Z > -0.25 * CortexRadius);
        var steps = Enumerable.Range(-14, 29).Select(step => step * Spacing).ToList();
        var wall = steps.SelectMany(y => steps.Select(z => new Point(WallOffset, y, z)))
            .Where(point => point.Z >= 0 && point.Length is > 35 and < CortexRadius - 2);
        List<Point> right = [.. dome, .. wall];
        var names = right.ConvertAll(point =>
        {
            var (name, centre) = Patches.Where(patch => (patch.Centre.X == WallOffset) == (point.X == WallOffset))
                .MinBy(patch => (patch.Centre - point).Length);
            return (centre - point).Length <= PatchRadius ? name : null;
        });
        return new(
            [.. right.Select(point => point with { X = -point.X }), .. right],
            [.. "LR".SelectMany(side => names.Select(name => name is null ? "" : $"{name}_{side}"))]);
    }
}
