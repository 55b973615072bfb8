using BciPipeline.Common;
using BciPipeline.Datasets.Channels;
using BciPipeline.Decoding.Sources;
using BciPipeline.Engine.Manifests;
using BciPipeline.Formats.Tables;

namespace BciPipeline.Stages.Ingest;

/// <summary>Measured electrode positions that come in tables of their own.</summary>
internal static class Electrodes
{
    private static readonly string[] NameColumns = ["label", "name", "electrode"];

    public static Setting<string> Pattern { get; } = IngestSettings.Optional(
        "electrodes", ValueKind.Text,
        "Each session's table of name, x, y and z in the dataset's folder, with {subject} and {session}.");

    public static Point? PlaceOf(RunChannel channel) => channel.Position is var (x, y, z) ? new(x, y, z) : null;

    /// <summary>The cohort with the positions of the tables in place of any that its recordings hold.</summary>
    /// <exception cref="InputException">A table is missing or unreadable.</exception>
    public static Cohort Attach(Cohort cohort, Settings settings) => !settings.Has(Pattern) ? cohort : cohort with
    {
        Subjects = [.. cohort.Subjects.Select(subject =>
        {
            var sessions = subject.Runs.DistinctBy(run => run.Session)
                .ToDictionary(run => run.Session, run => Read(SideTables.Locate(cohort, subject, run, Pattern, settings)));
            return subject with { Runs = [.. subject.Runs.Select(run => Placed(run, sessions[run.Session]))] };
        })],
    };

    /// <summary>The rows that have all three coordinates, by their standard names and in the table's order.</summary>
    public static OrderedDictionary<string, Point> Read(string path)
    {
        var table = Table.Read(path, NameColumns);
        var (names, places) = (table.Texts(table.Find(NameColumns)!), Points(table));
        OrderedDictionary<string, Point> electrodes = new(StringComparer.OrdinalIgnoreCase);
        foreach (var row in Enumerable.Range(0, names.Length).Where(row => double.IsFinite(places[row].Length)))
        {
            // An old name, such as T3, may repeat the place of its new one.
            var name = ChannelNames.Normalise(names[row]);
            if (!electrodes.TryAdd(name, places[row]) && electrodes[name] != places[row])
            {
                throw table.Error(row, $"{names[row]} has two positions. Remove one.");
            }
        }

        return electrodes;
    }

    /// <summary>The columns x, y and z, whose names may end in _mm.</summary>
    public static Point[] Points(Table table)
    {
        var axes = "xyz".Select(axis => table.Numbers(table.Find($"{axis}_mm") ?? $"{axis}")).ToList();
        return [.. Enumerable.Range(0, table.RowCount).Select(row => new Point(axes[0][row], axes[1][row], axes[2][row]))];
    }

    private static Run Placed(Run run, OrderedDictionary<string, Point> places) => run with
    {
        Channels = [.. run.Channels.Select(channel => channel with
        {
            Position = places.TryGetValue(channel.Name, out var place) ? (place.X, place.Y, place.Z) : null,
        })],
    };
}
