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
        _ => EeglabReader.Open(path),
    };

    /// <summary>The other files that hold this one's samples: the <c>.fdt</c> of an EEGLAB dataset.</summary>
    public static IEnumerable<string> Companions(string path) => EeglabReader.Companions(path);
}
