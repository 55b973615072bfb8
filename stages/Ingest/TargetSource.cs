using BciPipeline.Common;
using BciPipeline.Datasets.Channels;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Formats.Tables;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Stages.Ingest;

/// <summary>Where a run's target positions come from: two of its channels, or a table of its own.</summary>
/// <param name="Input">The unit that <paramref name="Read"/> needs.</param>
internal sealed record TargetSource(Unit Input, Func<UnitContext, Track> Read)
{
    private static readonly ArtifactKind<Matrix> TableKind = MatrixFiles.Kind(StageNames.Ingest, "target", 1);
    private static readonly Setting<string> Content = new("table", ValueKind.Text, "The fingerprint of the table.");

    private static readonly Setting<string> Pattern = IngestSettings.Optional(
        "kinematics.table", ValueKind.Text,
        "Each run's table of time, x and y in the dataset's folder, with {subject}, {session} and {run}.");

    private static readonly Setting<IReadOnlyList<string>> Names = IngestSettings.Optional(
        "kinematics.names", IngestSettings.Names,
        "The target's horizontal and vertical channel or column; by default, the two kept channels, or the columns x and y.");

    private static readonly Setting<IReadOnlyList<double>> Centre = IngestSettings.Defaulted(
        "kinematics.centre", ValueKind.ListOf(ValueKind.Number()), [0, 0], "The position from which distance is measured.");

    /// <summary>What <see cref="Read"/> depends on beside its input.</summary>
    public static IReadOnlyList<Setting> Reading { get; } = [Names, Centre];

    public static IReadOnlyList<Setting> All { get; } = [Pattern, .. Reading];

    /// <exception cref="InputException">The run lacks the channels or the table.</exception>
    public static TargetSource Plan(WorkGraph graph, Cohort cohort, Subject subject, int index, Settings settings)
    {
        var (run, names, centre) = (subject.Runs[index], settings.GetOr(Names, ["x", "y"]), settings.Get(Centre));
        if ((names.Count != 2 ? Names : centre.Count != 2 ? Centre : (Setting?)null) is { } wrong)
        {
            throw settings.Error(wrong, $"{wrong} takes two values, the horizontal and the vertical one.");
        }

        Track Centred(double[] times, Func<int, IEnumerable<double>> axis) =>
            new(times, [.. axis(0).Select(x => x - centre[0])], [.. axis(1).Select(y => y - centre[1])]);
        if (settings.Has(Pattern))
        {
            var path = SideTables.Locate(cohort, subject, run, Pattern, settings);
            var own = settings.Only(Names).With(Content, Fingerprint.OfFile(path));
            var table = graph.AddMatrix(TableKind, subject.Name, own, [], _ => ReadTable(path, names));
            return new(table, context => Centred(context.Read(table).Column(0), axis => context.Read(table).Column(axis + 1)));
        }

        var channels = Channels(subject.Name, run, settings);
        return new(subject.Recordings, context => Centred(
            [.. run.Stretches.SelectMany(
                stretch => Enumerable.Range(0, stretch.Samples).Select(i => stretch.Onset + (i / run.Rate)))],
            axis =>
            {
                var samples = new float[run.Samples];
                using var file = context.Read(subject.Recordings).OpenSignal(index);
                file.Read((long)channels[axis] * run.Samples, samples);
                return samples.Select(sample => (double)sample);
            }));
    }

    private static int[] Channels(string subject, Run run, Settings settings)
    {
        var others = run.Channels.Index().Where(each => !each.Item.IsEeg && !each.Item.IsEog).ToList();
        var found = settings.Has(Names)
            ? [.. settings.Get(Names).SelectMany(name => others.Where(each => ChannelNames.Same(each.Item.Name, name)))]
            : others;
        var wanted = settings.Has(Names) ? string.Join(" and ", settings.Get(Names)) : "two channels";
        var present = others.Count == 0 ? "none" : string.Join(", ", others.Select(each => each.Item.Name));
        return found.Count == 2 ? [found[0].Index, found[1].Index] : throw new SubjectException(
            subject,
            $"{subject}, session {run.Session}, run {run.Name}: the kinematics need {wanted}, and beside EEG and "
            + $"EOG it has {present}. Read them with ingest.keep, ingest.variables.extra or {Pattern}, and "
            + $"name them in {Names}.");
    }

    /// <summary>Rows of time, x and y.</summary>
    private static Matrix ReadTable(string path, IReadOnlyList<string> names)
    {
        var table = Table.Read(path, "time");
        var times = table.Numbers("time");
        foreach (var row in Enumerable.Range(0, times.Length).Where(
            row => !(times[row] > (row == 0 ? double.MinValue : times[row - 1]))))
        {
            throw table.Error(
                row, "its time is missing, or not after that of the row above. Give seconds from the run's first sample.");
        }

        return new Matrix(3, times.Length, [.. times, .. table.Numbers(names[0]), .. table.Numbers(names[1])]).Transposed();
    }
}
