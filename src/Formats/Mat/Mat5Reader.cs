using System.IO.Compression;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Samples;
using static BciPipeline.Formats.Mat.Mat5Format;

namespace BciPipeline.Formats.Mat;

/// <summary>Lists the variables of a MATLAB v5 to v7 file, reading no more of each than its name.</summary>
internal static class Mat5Reader
{
    public static void List(ArrayFile file, BinaryFile bytes)
    {
        var header = bytes.Read(0, HeaderBytes, "its header");
        (file.Format, file.IsSimulated) =
            ("MAT v5", HeaderText.Field(header.AsSpan(0, DescriptionBytes)).Contains(Recording.SimulationMark));
        var (allowance, isBigEndian, unpacked) = (new Mat5Parser.Allowance(), header[^1] == 'I', 0L);
        Mat5Parser ParserOf(ByteSource source) => new(file, source, isBigEndian, allowance);
        var plain = ParserOf(new BufferedBytes(bytes));
        for (long position = HeaderBytes; position < bytes.Length;)
        {
            var stored = plain.ReadTag(position, bytes.Length);
            if (stored.Type == Compressed)
            {
                // The length that is needed to read the stream is in the stream's first tag.
                InflatedBytes Inflate(long length) =>
                    new(file.Path, length, stored.Bytes, () => Decompress(file.Path, stored.Start));
                using var peek = Inflate(TagBytes + 1000);
                var element = ParserOf(peek).ReadTag(0, long.MaxValue);
                Limits.Check(file.Path, unpacked += element.Bytes, Limits.ArrayBytes, "bytes once decompressed");
                using var start = Inflate(element.End);
                file.Format = "MAT v7";
                Add(ParserOf(start).ReadName(element),
                    () => ParserOf(file.Own(new BufferedBytes(Inflate(element.End)))).ReadVariable(element));
            }
            else
            {
                Add(plain.ReadName(stored), () => plain.ReadVariable(stored));
            }

            position = stored.Type == Compressed ? stored.End : stored.Next;
        }

        // The variable without a name is MATLAB's own store for objects.
        void Add(string name, Func<ArrayValue> read)
        {
            if (name != "")
            {
                file.Add(name, read);
            }
        }
    }

    private static ZLibStream Decompress(string path, long start) => new(
        new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 16) { Position = start },
        CompressionMode.Decompress);
}
