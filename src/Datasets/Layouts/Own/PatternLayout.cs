using BciPipeline.Common;
using BciPipeline.Formats;

namespace BciPipeline.Datasets.Layouts.Own;

/// <summary>Any folder, whose file names the manifest describes.</summary>
internal sealed class PatternLayout(FileDescription description) : DescribedLayout(description)
{
    private static readonly string[] TableEndings = ["_events", "-events", ".events"];

    public override string Name => "files";

    public override string Summary => "files that match ingest.pattern";

    public override IEnumerable<DataFile> Find(DataFolder folder)
    {
        if (!Description.Pattern!.Contains("{subject}"))
        {
            throw new InputException(
                $"ingest.pattern, {Description.Pattern}, does not say where the subject's name stands. Add {{subject}}.");
        }

        var eventFiles = Description.EventPattern is { } pattern
            ? new FilePattern(pattern, "ingest.event-file.pattern").In(folder).ToList()
            : null;
        var matches = new FilePattern(Description.Pattern, "ingest.pattern").In(folder)
            .ExceptBy(eventFiles?.Select(file => file.Path) ?? [], match => match.Path);
        return Numbered(matches.Select(match => new DataFile(
            match.Path,
            match.Values["subject"],
            match.Values.GetValueOrDefault("session", "1"),
            int.TryParse(match.Values.GetValueOrDefault("run"), out var run) ? run : null)
        {
            EventFile = eventFiles is null ? TableBeside(folder, match.Path) : Partner(match.Path, match.Values, eventFiles),
        }));
    }

    public override IEnumerable<SourceRun> Read(DataFile file) => Description.EventPattern is { } pattern && file.EventFile is null
        ? throw new FileFormatException(
            file.Path, $"it needs one file that matches ingest.event-file.pattern, {pattern}, and has none or several.")
        : base.Read(file);

    public static string? TableBeside(DataFolder folder, string path) => TableEndings.Append("")
        .SelectMany(ending => new[] { $"{ending}.tsv", $"{ending}.csv" })
        .SelectMany(ending => folder.Called(Path.GetFileNameWithoutExtension(path) + ending))
        .FirstOrDefault(table => Path.GetDirectoryName(table) == Path.GetDirectoryName(path));

    /// <summary>
    /// The event file whose placeholders agree with the recording's; of several, the one in the recording's folder.
    /// </summary>
    private static string? Partner(
        string path, Dictionary<string, string> values, List<(string Path, Dictionary<string, string> Values)> candidates)
    {
        values["stem"] = Path.GetFileNameWithoutExtension(path);
        var agreeing = candidates
            .Where(file => file.Values.All(
                value => value.Value.Equals(values.GetValueOrDefault(value.Key), StringComparison.OrdinalIgnoreCase)))
            .Select(file => file.Path).ToList();
        var nearest = agreeing.Count > 1
            ? agreeing.FindAll(other => Path.GetDirectoryName(other) == Path.GetDirectoryName(path))
            : agreeing;
        return nearest is [var only] ? only : null;
    }
}
