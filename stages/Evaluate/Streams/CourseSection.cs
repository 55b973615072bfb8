using BciPipeline.Decoding;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Streams;

/// <summary>Accuracy by the place in the trial, by the place in the stream, and by confidence.</summary>
internal static class CourseSection
{
    private const double Width = 480, Height = 260;

    public static IEnumerable<Block> Blocks(List<MethodReplays> methods)
    {
        if (methods.FindAll(each => each.Method.Settings.Has(WindowSettings.Length)) is [_, ..] sliding)
        {
            yield return new Figure(
                "accuracy-by-window",
                "The accuracy of single windows by the time at which they end, averaged over subjects.",
                ByAccess(sliding, new("seconds after the cue"), "wacc", profile => profile.ByWindow, WindowEnd));
        }

        var fifths = new Axis("fifth of the stream") { Ticks = [1, 2, 3, 4, 5] };
        yield return new Figure(
            "accuracy-over-stream",
            "The accuracy of trials in each fifth of the stream, averaged over subjects.",
            ByAccess(methods, fifths, "tacc", profile => profile.OverStream, (_, part) => part + 1));
    }

    /// <summary>Of the unadapted model, if there is one.</summary>
    public static Figure Confidence(List<MethodReplays> methods)
    {
        var method = methods.Find(each => each.Method.Access == Access.None) ?? methods[0];
        double[] centres = [.. method.Profiles[0].ByEntropy.Counts.Select((_, bin) => (bin + 0.5) * StreamProfile.EntropyBin)];
        var entropy = new Axis("entropy (nats)") { Minimum = 0, Maximum = centres.Length * StreamProfile.EntropyBin };
        return new(
            "entropy",
            $"The trials of {method.Label} by the entropy of their mean probabilities: how often they are right, and how many "
            + "they are. Minimising entropy can help only if the confident ones are right and not rare.",
            new Panels(
            [
                Chart(method.Accuracy("tacc"), profile => profile.ByEntropy.Accuracies),
                Chart(method.Percent("trials"), profile => profile.ByEntropy.Shares),
            ]));

        XyChart Chart(Axis y, Func<StreamProfile, double[]> values)
        {
            var subjects = new Series(
                "subjects", [.. method.Profiles.SelectMany(_ => centres)], [.. method.Profiles.SelectMany(values)]);
            Series[] series = [subjects with { Marks = Marks.Points }, new("mean", centres, method.Mean(values))];
            return new(entropy, y with { Minimum = 0, Maximum = 1 }, series) { Width = Width, Height = Height };
        }
    }

    private static double WindowEnd(Method method, int window) =>
        method.Settings.Get(PreprocessSettings.WindowStart) + method.Settings.Get(WindowSettings.Length)
        + (window / method.Settings.Get(WindowSettings.UpdateRate));

    /// <summary>A panel for each kind of access, all on one scale, with a line for each method.</summary>
    private static Panels ByAccess(
        List<MethodReplays> methods, Axis x, string metric, Func<StreamProfile, Tally> tally, Func<Method, int, double> position)
    {
        var panels = methods.ToLookup(each => $"access: {each.Method.AccessName}", each =>
        {
            var means = each.Mean(profile => tally(profile).Accuracies);
            return new Series(each.Method.Name, [.. means.Select((_, bin) => position(each.Method, bin))], means);
        });
        var y = methods[0].Accuracy(metric).Holding(panels.SelectMany(lines => lines).SelectMany(line => line.Y));
        return new(
            [.. panels.Select(lines => new XyChart(x, y, [.. lines]) { Title = lines.Key, Width = Width, Height = Height })]);
    }
}
