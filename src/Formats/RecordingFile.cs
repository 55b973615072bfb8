using BciPipeline.Formats.BrainVision;
using BciPipeline.Formats.Edf;
using BciPipeline.Formats.Eeglab;
using BciPipeline.Formats.Gdf;

namespace BciPipeline.Formats;

public static class RecordingFile
{
    /// <summary>Reads the header and events of a recording of any format. Its samples are read when they are asked for.</summary>
    public static Recording Open(string path) => OpenUnlessArrays(path) ?? throw new FileFormatException(
        path, "it holds arrays, not a recording. List them with `bci-pipeline inspect`, and name them under ingest.variables.");

    /// <summary>Null for a MATLAB or NumPy file that is no EEGLAB dataset.</summary>
    public static Recording? OpenUnlessArrays(string path) => FileKinds.Detect(path) switch
    {
        FileKind.Edf => EdfReader.Open(path),
        FileKind.Gdf => GdfReader.Open(path),
        FileKind.BrainVision => BrainVisionReader.Open(path),
        _ => EeglabReader.Open(path),
    };

    /// <summary>
    /// The other files that belong to this one: EEGLAB's <c>.fdt</c>, or BrainVision's <c>.eeg</c> and <c>.vmrk</c>.
    /// </summary>
    public static IEnumerable<string> Companions(string path) => FileKinds.Detect(path) switch
    {
        FileKind.Edf or FileKind.Gdf => [],
        FileKind.BrainVision => BrainVisionReader.Companions(path),
        _ => EeglabReader.Companions(path),
    };

    /// <summary>
    /// The file that a header names, or after a renaming the one of the header's own stem. Only the name counts: it is never
    /// looked for outside the header's folder.
    /// </summary>
    internal static string Companion(string header, string named, string usualExtension, List<string> warnings)
    {
        var name = named[(named.LastIndexOfAny(['/', '\\']) + 1)..].Replace('\0', ' ');
        var (asked, sibling) =
            (Path.Combine(Path.GetDirectoryName(header) ?? "", name), Path.ChangeExtension(header, usualExtension));
        if (File.Exists(asked))
        {
            return asked;
        }

        warnings.Add($"A file that it names is missing; read {Path.GetFileName(sibling)} instead.");
        return File.Exists(sibling) ? sibling : throw new FileFormatException(
            header,
            $"a part of it is in a file of its own, but there is no {string.Join(" and no ", new[] { asked, sibling }.Distinct())}.");
    }
}
