using BciPipeline.Common;
using BciPipeline.Datasets.Layouts.Own;
using BciPipeline.Datasets.Layouts.Public;

namespace BciPipeline.Datasets.Layouts;

public static class LayoutCatalogue
{
    /// <summary>The layouts that are recognised without a pattern. Where a folder fits several, the first one counts.</summary>
    public static IReadOnlyList<Layout> All { get; } =
    [
        new Bids(new()),
        new Eegmmidb(),
        new Berlin(),
        new GrazGdf(GrazStudy.FourClasses),
        new GrazMat(GrazStudy.FourClasses),
        new GrazGdf(GrazStudy.TwoClasses),
        new GrazMat(GrazStudy.TwoClasses),
        new Dreyer2023(),
        new Lee2019(),
    ];

    /// <summary>The layout of a folder with its files, or null if it has none.</summary>
    public static (Layout Layout, List<DataFile> Files)? Find(DataFolder folder, FileDescription description)
    {
        var layouts = description.Pattern is null
            ? All.Select(layout => layout is Bids ? new Bids(description) : layout)
            : [new PatternLayout(description)];
        foreach (var layout in layouts.Where(layout => description.Dataset is null || layout.Name == description.Dataset))
        {
            if (layout.Find(folder).ToList() is [_, ..] files)
            {
                return (layout, files);
            }
        }

        return null;
    }

    /// <summary>
    /// Reads one file of <paramref name="folder"/> as a lab's own, with the table of events that lies beside it.
    /// </summary>
    public static IEnumerable<SourceRun> ReadAlone(DataFolder folder, string path, FileDescription description)
    {
        var stem = Path.GetFileNameWithoutExtension(path);
        var bidsTable = stem.EndsWith("_eeg", StringComparison.Ordinal)
            ? Path.Join(folder.Root, $"{stem[..^4]}_events.tsv")
            : null;
        var table = File.Exists(bidsTable) ? bidsTable : PatternLayout.TableBeside(folder, path);
        return new PatternLayout(description).Read(new(path, stem, "1", 1) { EventFile = table });
    }

    internal static (Layout, List<DataFile>) Recognise(DataFolder folder, FileDescription description) => Find(folder, description) ?? throw new InputException(
        (description.Pattern, description.Dataset) switch
        {
            ({ } pattern, _) => $"No file in {folder.Root} matches ingest.pattern, {pattern}. {Content(folder)}",
            (_, { } name) => $"{folder.Root} holds no files of {name}. {Content(folder)}",
            _ => $"{folder.Root} is no dataset that `bci-pipeline data list` names. {Content(folder)} "
                + "For files of your own, set ingest.pattern, or let `bci-pipeline init` guess it.",
        });

    private static string Content(DataFolder folder) =>
        folder.Files.Count == 0 ? "It is empty." : $"It holds {Selection.Abridge([.. folder.Files.Select(folder.Relative)])}.";
}
