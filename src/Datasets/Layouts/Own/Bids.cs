using BciPipeline.Datasets.Channels;
using BciPipeline.Formats.Tables;

namespace BciPipeline.Datasets.Layouts.Own;

/// <summary>An EEG-BIDS folder (Pernet et al. 2019): <c>sub-01/ses-1/eeg/sub-01_ses-1_task-imagery_run-1_eeg.edf</c>.</summary>
internal sealed class Bids(FileDescription description) : DescribedLayout(description)
{
    private static readonly string[] Extensions = [".EDF", ".BDF", ".GDF", ".SET", ".VHDR"];

    public override string Name => "bids";

    public override string Summary => "any EEG-BIDS folder";

    public override IEnumerable<DataFile> Find(DataFolder folder)
    {
        var named = folder.Files.Select(path => new BidsFile(path, Path.GetFileNameWithoutExtension(path).Split('_')))
            .Where(file => file.Parts[^1] is "eeg" or "events" or "channels" or "electrodes")
            .Where(file => !folder.Relative(file.Path).Split('/').Any(part => part is "derivatives" or "sourcedata")).ToList();
        var recordings = named.FindAll(
            file => file.Parts[^1] == "eeg" && file["sub"] is not null
                && Extensions.Contains(Path.GetExtension(file.Path).ToUpperInvariant()));
        if (recordings.Count > 0 && Description.Tasks.Count > 0)
        {
            var tasks = Selection.Resolve(
                Description.Tasks, [.. recordings.Select(file => file["task"] ?? "").Distinct()], "task", folder.Root);
            recordings.RemoveAll(file => !tasks.Contains(file["task"] ?? ""));
        }

        var tables = named.Where(file => file.Path.EndsWith(".tsv", StringComparison.Ordinal)).ToLookup(file => file["sub"]);
        return Numbered(recordings.Select(file =>
        {
            // A table holds for every recording below it whose name has all of its own parts; the most specific one counts.
            string? Sidecar(string suffix) => tables[file["sub"]].Concat(tables[null])
                .Where(table => table.Parts[^1] == suffix && table.AppliesTo(file)).MaxBy(table => table.Parts.Length)?.Path;
            return new DataFile(file.Path, $"sub-{file["sub"]}", file["ses"] ?? "1", int.TryParse(file["run"], out var run) ? run : null)
            {
                EventFile = Sidecar("events"),
                ChannelFile = Sidecar("channels"),
                ElectrodeFile = Sidecar("electrodes"),
            };
        }));
    }

    public override IEnumerable<SourceRun> Read(DataFile file) =>
        base.Read(file).Select(run => WithPositions(WithKinds(run, file.ChannelFile), file.ElectrodeFile));

    private static SourceRun WithKinds(SourceRun run, string? path)
    {
        if (path is null)
        {
            return run;
        }

        var table = Table.Read(path, "name");
        var types = ByChannel(table, table.Texts("type"));
        var bad = table.Find("status") is null
            ? []
            : ByChannel(table, table.Texts("status")).Where(row => row.Value == "bad").Select(row => row.Key).ToList();
        var channels = run.Channels.Select(channel => channel with
        {
            Kind = types.GetValueOrDefault(channel.Name, "").ToUpperInvariant() switch
            {
                "" => channel.Kind,
                "EEG" => ChannelKind.Eeg,
                "EOG" or "HEOG" or "VEOG" => ChannelKind.Eog,
                _ => ChannelKind.Other,
            },
        });
        string[] warnings = bad.Count == 0
            ? []
            : [$"Its table marks {string.Join(", ", bad)} as bad. Leave them out with preprocess.channels."];
        var recording = run.Recording with { Warnings = [.. run.Recording.Warnings, .. warnings] };
        return run with { Channels = [.. channels], Recording = recording };
    }

    private static SourceRun WithPositions(SourceRun run, string? path)
    {
        if (path is null)
        {
            return run;
        }

        var table = Table.Read(path, "name");
        var places = ByChannel(table, table.Numbers("x").Zip(table.Numbers("y"), table.Numbers("z")));
        NamedChannel Placed(NamedChannel channel) =>
            places.TryGetValue(channel.Name, out var place) && double.IsFinite(place.First + place.Second + place.Third)
            ? channel with { Source = channel.Source with { Position = place } }
            : channel;
        return run with { Channels = [.. run.Channels.Select(Placed)] };
    }

    private static Dictionary<string, T> ByChannel<T>(Table table, IEnumerable<T> values) =>
        table.Texts("name").Select(ChannelNames.Normalise)
        .Zip(values).DistinctBy(row => row.First, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <param name="Parts">The name's key-value pairs, and last its suffix.</param>
    private sealed record BidsFile(string Path, string[] Parts)
    {
        public string? this[string key] =>
            Array.Find(Parts, part => part.StartsWith($"{key}-", StringComparison.Ordinal))?[(key.Length + 1)..];

        /// <summary>Only a table of electrodes names a space, which is then no part of the match.</summary>
        public bool AppliesTo(BidsFile recording) =>
            Parts[..^1].All(part => recording.Parts.Contains(part) || part.StartsWith("space-", StringComparison.Ordinal))
            && recording.Path.StartsWith(Path[..^System.IO.Path.GetFileName(Path).Length], StringComparison.Ordinal);
    }
}
