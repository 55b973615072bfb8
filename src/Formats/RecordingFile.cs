using BciPipeline.Formats.Edf;
using BciPipeline.Formats.Gdf;

namespace BciPipeline.Formats;

public static class RecordingFile
{
    /// <summary>Reads the header and events of a recording of any format. Its samples are read when they are asked for.</summary>
    public static Recording Open(string path) => FileKinds.Detect(path) switch
    {
        FileKind.Gdf => GdfReader.Open(path),
        _ => EdfReader.Open(path),
    };
}
