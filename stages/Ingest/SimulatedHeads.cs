using BciPipeline.Datasets.Pursuit;
using BciPipeline.Decoding.Sources;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Stages.Ingest;

/// <summary>
/// The heads of the simulated pursuit task. Skull, sources and ability differ between participants;
/// the fit of the cap, the background and part of each source's orientation differ between their sessions too.
/// </summary>
public static class SimulatedHeads
{
    private const int BackgroundSources = 150;

    // In microvolts: the background of the brain, and the slow noise of each electrode.
    private const double BrainNoise = 9, ElectrodeNoise = 1.5;

    private static readonly Point RightEye = new(32, 68, -12), LeftEye = new(-32, 68, -12);

    // The outer corners of the eyes, and above and below the right one.
    private static readonly Point[] EogPlaces = [new(-62, 66, -12), new(62, 66, -12), new(32, 86, 10), new(32, 84, -34)];

    /// <summary>
    /// For each kinematic, the region of the spherical head that holds its source. The position and the velocity of an axis
    /// share one: they are the same slow swing at two phases, which any causal filter mixes.
    /// </summary>
    public static IReadOnlyList<string> Regions { get; } = ["mPreCG_L", "mPreCG_L", "pSPL_R", "pSPL_R", "CU_L", "PCL_R"];

    public static PursuitHead Of(long seed, int subject, int session)
    {
        RandomStream shared = new(seed, "pursuit"), own = new(seed, $"pursuit/{subject}");
        var today = new RandomStream(seed, $"pursuit/{subject}/{session}");
        var conductor = SphericalHead.Conductor(new() { Skull = 0.02 * own.NextUniform(0.7, 1.4) });
        var (tilt, size) = (0.04 * Scatter(today), own.NextUniform(0.95, 1.05) * SphericalHead.ScalpRadius);
        Point[] cap = [.. PursuitHead.Eeg.Select(name => SphericalHead.Electrode(name)!.Value)
            .Select(place => size * (place + tilt.Cross(place) + (1.5 * Scatter(today))).Direction)];
        Point[] all = [.. cap, .. EogPlaces];

        var (cortex, ability) = (SphericalHead.Cortex, own.NextUniform(0.6, 1.4));
        var planted = Regions.Select(region =>
        {
            var members = cortex.Sources.Where((_, i) => cortex.Labels[i] == region).ToList();
            var centre = Point.Mean(members);
            var place = members.MinBy(each => (each - centre).Length);
            return (place + Scatter(own),
                (0.45 * Scatter(shared).Direction) + Scatter(own).Direction + (0.8 * Scatter(today).Direction));
        });
        var task = Fields(conductor, all, [.. planted]);
        for (var source = 0; source < task.Rows; source++)
        {
            Vectors.Scale(ability * Math.Sqrt(all.Length) / Vectors.Norm(task.Row(source)), task.Row(source));
        }

        var background = Fields(conductor, all, [.. Enumerable.Range(0, BackgroundSources).Select(_ =>
            (cortex.Sources[own.NextIndex(cortex.Sources.Count)], Scatter(own) + (0.5 * Scatter(today))))]).Gram();
        background = BrainNoise * BrainNoise * all.Length / background.Trace() * background;
        background.AddToDiagonal(ElectrodeNoise * ElectrodeNoise);
        var eyes = Matrix.Stack(
        [
            EyeField(all, new(1, 0, 0), default, plus: 1, minus: 0),
            EyeField(all, new(0, 0, 1), default, plus: 2, minus: 3),
            EyeField(all, new(0, 0.5, 1), new(0, 4, 3), plus: 2, minus: 3),
        ]);
        return new([.. cap.Select(at => (at.X, at.Y, at.Z))], task, Cholesky.Of(background).Lower.Transposed(), eyes);
    }

    private static Point Scatter(RandomStream random) => new(random.NextNormal(), random.NextNormal(), random.NextNormal());

    private static Matrix Fields(ShellConductor conductor, Point[] electrodes, (Point Place, Point Moment)[] dipoles)
    {
        var (leadfield, moments) = (conductor.Leadfield(electrodes, [.. dipoles.Select(each => each.Place)]),
            new Matrix(dipoles.Length, 3 * dipoles.Length));
        for (var i = 0; i < dipoles.Length; i++)
        {
            dipoles[i].Moment.CopyTo(moments.Row(i)[(3 * i)..]);
        }

        return moments.TimesTranspose(leadfield);
    }

    /// <summary>
    /// A dipole in each eye. The eyes lie outside the skull, so the medium is taken as endless, with the peak blunted.
    /// </summary>
    private static Matrix EyeField(Point[] electrodes, Point moment, Point shift, int plus, int minus)
    {
        double From(Point offset) => moment.Dot(offset) / Math.Pow(offset.Dot(offset) + 900, 1.5);
        var field = Array.ConvertAll(electrodes, place => From(place - RightEye - shift) + From(place - LeftEye - shift));
        var eog = field[^EogPlaces.Length..];
        return 1 / (eog[plus] - eog[minus]) * new Matrix(1, field.Length, field);
    }
}
