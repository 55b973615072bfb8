using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BciPipeline.Common;

namespace BciPipeline.Datasets.Versioning;

/// <summary>The MD5 of each file under a folder, by relative path. Its bytes are those of DVC 3's <c>.dir</c> objects.</summary>
internal sealed class Listing(IReadOnlyDictionary<string, string> files)
{
    public const string Suffix = ".dir";

    private static readonly Comparer<byte[]> ByteOrder = Comparer<byte[]>.Create((x, y) => x.AsSpan().SequenceCompareTo(y));

    public IReadOnlyDictionary<string, string> Files => files;

    public string Md5 => Md5Of(new MemoryStream(ToBytes())) + Suffix;

    public static string Md5Of(Stream content) =>
        Convert.ToHexStringLower(CryptographicOperations.HashData(HashAlgorithmName.MD5, content));

    public static string Md5Of(string path)
    {
        using var content = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 18);
        return Md5Of(content);
    }

    public static bool IsMd5(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);

    /// <summary>Whether a relative path only ever leads down, and not into the folders of version control.</summary>
    public static bool StaysInside(string path) => !path.AsSpan().ContainsAny('\\', '\0') && !Path.IsPathRooted(path)
        && path.Split('/').All(part => part is not ("" or "." or "..") && !IgnoreRules.IsVersionControl(part));

    public static Listing Read(string path)
    {
        try
        {
            var files = (JsonNode.Parse(File.ReadAllBytes(path)) as JsonArray ?? throw new JsonException())
                .ToDictionary(entry => (string?)entry?["relpath"] ?? "", entry => (string?)entry?["md5"] ?? "");
            return files.FirstOrDefault(file => !StaysInside(file.Key) || !IsMd5(file.Value)) is { Key: { } wrong }
                ? throw new InputException(
                    $"{path}: the entry '{wrong}' leads outside its folder or has no hash. Add the data again.")
                : new(files);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{path}: this is no listing of a folder. Add the data again.", error);
        }
    }

    /// <summary>
    /// As Python's <c>json.dumps</c> writes it, sorted by code point. Any other spelling would have another hash.
    /// </summary>
    public byte[] ToBytes()
    {
        var entries = files.OrderBy(file => Encoding.UTF8.GetBytes(file.Key), ByteOrder)
            .Select(file => $$"""{"md5": "{{file.Value}}", "relpath": "{{string.Concat(file.Key.Select(Escape))}}"}""");
        return Encoding.ASCII.GetBytes($"[{string.Join(", ", entries)}]");
    }

    private static string Escape(char character) => character switch
    {
        '"' or '\\' => $"\\{character}",
        '\n' or '\r' or '\t' or '\b' or '\f' => $"\\{"nrtbf"["\n\r\t\b\f".IndexOf(character)]}",
        < ' ' or > '~' => $"\\u{(int)character:x4}",
        _ => $"{character}",
    };
}
