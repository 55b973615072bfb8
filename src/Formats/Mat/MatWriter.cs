using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Samples;
using static BciPipeline.Formats.Mat.Mat5Format;

namespace BciPipeline.Formats.Mat;

/// <summary>Writes MATLAB v7 files, or v5 ones without compression. The same variables always give the same bytes.</summary>
public static class MatWriter
{
    private const int FieldNameBytes = 64;

    /// <param name="stream">Must be seekable, as lengths are filled in afterwards.</param>
    public static void Write(
        Stream stream, IEnumerable<(string Name, ArrayValue Value)> variables, bool isSimulated = false, bool compress = true)
    {
        var description = $"MATLAB 5.0 MAT-file, written by {(isSimulated ? Recording.SimulationMark : "bci-pipeline")}";
        stream.Write([.. Encoding.ASCII.GetBytes(description.PadRight(HeaderBytes - 4)), 0, 1, (byte)'I', (byte)'M']);
        foreach (var (name, value) in variables)
        {
            if (!compress)
            {
                WriteMatrix(stream, name, value);
                continue;
            }

            using var plain = new MemoryStream();
            WriteMatrix(plain, name, value);
            WriteElement(stream, Compressed, () =>
            {
                using var packed = new ZLibStream(stream, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true);
                plain.WriteTo(packed);
            });
        }
    }

    private static void WriteMatrix(Stream stream, string name, ArrayValue value) => WriteElement(stream, Matrix, () =>
    {
        Write<int>(stream, SampleType.UInt32, [Array.IndexOf(Classes, value.Class), 0]);
        Write<int>(stream, SampleType.Int32, [.. value.Shape]);
        Write<byte>(stream, SampleType.Int8, Encoding.ASCII.GetBytes(name));
        switch (value)
        {
            case NumberArray { IsRowMajor: false, Imaginary: null, Class: not "logical", Real: var numbers }:
                WriteElement(stream, Code(numbers.Type), () => numbers.CopyTo((_, block) => stream.Write(block)));
                break;
            case TextArray text:
                WriteElement(stream, Utf16, () => stream.Write(Encoding.Unicode.GetBytes(text.Characters)));
                break;
            case CellArray cell:
                cell.Items.ToList().ForEach(item => WriteMatrix(stream, "", item));
                break;
            case StructArray structs:
                // MATLAB reads this length only in the short form of a tag.
                stream.Write(MemoryMarshal.AsBytes<uint>([Code(SampleType.Int32) | (4 << 16), FieldNameBytes]));
                var names = string.Concat(structs.Fields.Select(field => field.PadRight(FieldNameBytes, '\0')));
                Write<byte>(stream, SampleType.Int8, Encoding.ASCII.GetBytes(names));
                structs.Values.ToList().ForEach(item => WriteMatrix(stream, "", item));
                break;
            default:
                throw new NotSupportedException($"A {value} cannot be written.");
        }
    });

    private static void Write<T>(Stream stream, SampleType type, T[] values)
        where T : unmanaged => WriteElement(stream, Code(type), () => stream.Write(MemoryMarshal.AsBytes(values.AsSpan())));

    private static void WriteElement(Stream stream, uint type, Action writeContent)
    {
        var start = stream.Position;
        stream.Write(stackalloc byte[TagBytes]);
        writeContent();
        var length = stream.Position - start - TagBytes;
        stream.Position = start;
        stream.Write(MemoryMarshal.AsBytes<uint>([type, checked((uint)length)]));
        stream.Position += length;
        stream.Write(new byte[type == Compressed ? 0 : Padded(length) - length]);
    }

    private static uint Code(SampleType type) => (uint)Array.IndexOf(Types, type);
}
