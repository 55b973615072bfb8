using BciPipeline.Common;

namespace BciPipeline.Formats;

/// <summary>A file whose content is not what its format requires.</summary>
public sealed class FileFormatException(string path, string problem, Exception? cause = null)
    : InputException($"{path}: {problem}", cause)
{
    internal static FileFormatException Cut(string path, string place) =>
        new(path, $"the file is cut off inside {place}. Copy or download it again.");

    internal static FileFormatException Damaged(string path, string finding, Exception? cause = null) =>
        new(path, $"the file is damaged: {finding}. Copy or export it again.", cause);
}
