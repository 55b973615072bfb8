using System.Text;
using BciPipeline.Common;
using BciPipeline.Formats.BrainVision;
using BciPipeline.Formats.Mat;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats;

public enum FileKind
{
    /// <summary>EDF, BDF and their "+" forms.</summary>
    Edf,
    Gdf,
    BrainVision,
    Mat4,

    /// <summary>MATLAB v5 to v7.</summary>
    Mat5,
    Mat73,
    Npy,

    /// <summary>A zip archive, as NumPy's <c>.npz</c> is.</summary>
    Zip,
}

/// <summary>Tells a file's format from its first bytes, never from its name.</summary>
public static class FileKinds
{
    /// <exception cref="InputException">The file is of no known format. The message says what it is instead.</exception>
    public static FileKind Detect(string path)
    {
        using var file = new BinaryFile(path);
        var head = file.Read(0, (int)Math.Min(file.Length, 512), "its header");
        return head switch
        {
            [(byte)'0', (byte)' ' or 0, (byte)' ' or 0, (byte)' ' or 0, ..] => FileKind.Edf,
            [0xFF, (byte)'B', (byte)'I', (byte)'O', ..] => FileKind.Edf,
            [(byte)'G', (byte)'D', (byte)'F', ..] => FileKind.Gdf,
            [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => FileKind.Npy,
            [(byte)'P', (byte)'K', 3, 4, ..] => FileKind.Zip,
            { Length: >= 128 } when head[124..128] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'] =>
                FileKind.Mat5,
            { Length: >= 128 } when head[124..128] is [0, 2, (byte)'I', (byte)'M'] => FileKind.Mat73,
            { Length: > 0 and < 128 } when "MATLAB"u8.StartsWith(head.AsSpan(0, Math.Min(6, head.Length))) =>
                throw FileFormatException.Cut(path, "its header"),
            _ when BrainVisionText.Recognises(head) => FileKind.BrainVision,
            _ when Mat4Reader.Recognises(head) => FileKind.Mat4,
            [0x1F, 0x8B, ..] => throw new FileFormatException(path, "this is a gzip archive. Unpack it first."),
            _ => throw new FileFormatException(
                path, Impostor(head)
                    ?? "this is no EDF, BDF, GDF, BrainVision, MATLAB, EEGLAB or NumPy file. Export it as one of those."),
        };
    }

    /// <summary>
    /// What a failed download or checkout left in place of the data, with its cure; null if it is none of those.
    /// </summary>
    public static string? Impostor(ReadOnlySpan<byte> head)
    {
        var text = Encoding.UTF8.GetString(head).TrimStart('\uFEFF', ' ', '\t', '\r', '\n').ToLowerInvariant();
        bool Opens(params string[] starts) => starts.Any(start => text.StartsWith(start, StringComparison.Ordinal));
        return head switch
        {
            [] => "the file is empty. Copy or download it again.",
            _ when Opens("version https://git-lfs") => "this is a Git LFS pointer, not the data. Fetch it with `git lfs pull`.",
            _ when Opens("/annex/objects", ".git/annex", "../") && text.Contains("annex/objects") =>
                "this is a git-annex pointer, not the data. Fetch it with `git annex get` or `datalad get`.",
            _ when Opens("<!doctype html", "<html", "<head", "<body") =>
                "this is an HTML page, probably a server's error or login page saved as data. Download the file again.",
            _ when Opens("<?xml", "<error") =>
                "this is an XML document, probably a server's error saved as data. Download the file again.",
            _ => null,
        };
    }
}
