using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace BciPipeline.Networks.Files;

/// <summary>A binary file: eight letters, a 32-bit version, the content, and the XXH3 hash of all that. Little-endian.</summary>
internal sealed record SealedFormat(string Name, string Magic, int Version)
{
    private const int HeaderSize = 12, HashSize = sizeof(ulong);

    public byte[] Seal(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Encoding.ASCII.GetBytes(Magic));
        writer.Write(Version);
        write(writer);
        writer.Write(XxHash3.HashToUInt64(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    /// <summary>A reader of the content, or null and what is wrong with the file.</summary>
    public BinaryReader? TryOpen(byte[] bytes, out string fault)
    {
        var file = bytes.AsSpan();
        if (!file.StartsWith(Encoding.ASCII.GetBytes(Magic)))
        {
            fault = $"is not a {Name}";
        }
        else if (file.Length < HeaderSize + HashSize
            || XxHash3.HashToUInt64(file[..^HashSize]) != BinaryPrimitives.ReadUInt64LittleEndian(file[^HashSize..]))
        {
            fault = "is damaged: its checksum does not match";
        }
        else if (BinaryPrimitives.ReadInt32LittleEndian(file[Magic.Length..]) is var version && version != Version)
        {
            fault = $"is a {Name} of format {version}, and this version of the tool reads format {Version}";
        }
        else
        {
            fault = "";
            return new(new MemoryStream(bytes, HeaderSize, bytes.Length - HeaderSize - HashSize));
        }

        return null;
    }
}
