using BciPipeline.Common;
using BciPipeline.Decoding.Sources;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Feature;

/// <summary>Puts a session's electrodes on a head: measured ones by co-registration, the others by their names.</summary>
internal static class ElectrodePlacement
{
    // In millimetres. A real cap lies about 10 mm from a sphere's, and a mirrored one about 50.
    private const double WorstMeanMisfit = 25, WorstMisfit = 50;

    /// <param name="template">Where the head has an electrode of a given name.</param>
    /// <exception cref="SubjectException">An electrode has no place, or the measured ones do not look like a cap.</exception>
    public static Point[] Place(
        WorkGraph graph, Subject subject, string session, IReadOnlyList<string> channels, Func<string, Point?> template)
    {
        SubjectException Refusal(string problem) => new(subject.Name, $"{subject.Name}, session {session}: {problem}");
        var measured = subject.Runs.First(run => run.Session == session).Channels
            .Where(channel => channel.Position is not null)
            .ToDictionary(channel => channel.Name, channel => Electrodes.PlaceOf(channel)!.Value);
        var fit = measured.Count == 0 ? null : Fit(measured, template, Refusal);
        if (fit is { Scale: < 0.6 or > 1.6 })
        {
            var unit = fit.Scale switch { > 600 and < 1600 => "metres", > 6 and < 16 => "centimetres", _ => "another unit" };
            graph.Notice($"The electrode positions are in {unit}, not millimetres. They were scaled to the head.", subject.Name);
        }

        if (fit is not null && channels.Except(measured.Keys).ToList() is [_, ..] unmeasured)
        {
            graph.Notice(
                $"The positions of {string.Join(", ", unmeasured)} were not measured, so they are the head's own.", subject.Name);
        }

        return [.. channels.Select(
            name => measured.TryGetValue(name, out var place) ? fit!.Apply(place) : template(name) ?? throw Refusal(
            $"the head has no electrode '{name}', and its position was not measured. "
            + "Give it in ingest.electrodes, or leave it out of preprocess.channels."))];
    }

    private static Coregistration Fit(
        Dictionary<string, Point> measured, Func<string, Point?> template, Func<string, Exception> refusal)
    {
        var known = measured.Keys.Where(name => template(name) is not null).ToList();
        if (known.Select(name => measured[name]).Distinct().Count() < 3)
        {
            throw refusal($"co-registration needs three electrodes that the head knows by name, and it knows {known.Count} of "
                + $"{string.Join(", ", measured.Keys.Take(5))} and the rest. Rename them, or add them to the "
                + "head's electrode table.");
        }

        var fit = new Coregistration(known.ConvertAll(name => measured[name]), known.ConvertAll(name => template(name)!.Value));
        var (worst, misfit) = known.Zip(fit.Misfits).MaxBy(each => each.Second);
        return fit.Misfits.Average() <= WorstMeanMisfit && misfit <= WorstMisfit ? fit : throw refusal(
            $"the measured electrodes do not fit the head: {worst} ends up {misfit:F0} mm from its usual "
            + $"place, and the average is {fit.Misfits.Average():F0} mm. Look for swapped names, a mirrored axis, or "
            + "positions in mixed units.");
    }
}
