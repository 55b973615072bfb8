using System.Buffers;
using System.IO.Hashing;
using System.Text;

namespace BciPipeline.Engine.Artifacts;

/// <summary>Names content by its 128-bit XXH3 hash, in hex. It guards against accidents, not against forgery.</summary>
public static class Fingerprint
{
    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes));

    public static string OfText(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static string OfFile(string path)
    {
        using var file = File.OpenHandle(path, options: FileOptions.SequentialScan);
        var hash = new XxHash128();
        var buffer = ArrayPool<byte>.Shared.Rent(1 << 18);
        for (long offset = 0, count; (count = RandomAccess.Read(file, buffer, offset)) > 0; offset += count)
        {
            hash.Append(buffer.AsSpan(0, (int)count));
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
