using System.Buffers.Binary;
using System.Text;
using BciPipeline.Common;

namespace BciPipeline.Formats.Npy;

/// <summary>What precedes the values in a NumPy <c>.npy</c> file.</summary>
/// <param name="DataType">NumPy's name of the element type, such as <c>&lt;f8</c>.</param>
public sealed record NpyHeader(string DataType, IReadOnlyList<int> Shape, bool FortranOrder = false)
{
    private const int Alignment = 64;
    private const int MaximumLength = 1 << 16;
    private const int MaximumDimensions = 32;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>The number of elements, or <see cref="long.MaxValue"/> if it is larger still.</summary>
    public long Count => Shape.Aggregate(1L, (count, length) => long.CreateSaturating((Int128)count * length));

    public static NpyHeader Of<T>(IReadOnlyList<int> shape)
        where T : unmanaged => new(DataTypeOf<T>(), shape);

    public static string DataTypeOf<T>()
        where T : unmanaged => default(T) switch
        {
            double => "<f8",
            float => "<f4",
            long => "<i8",
            int => "<i4",
            short => "<i2",
            byte => "|u1",
            bool => "|b1",
            _ => throw new NotSupportedException($"NumPy has no type for {typeof(T).Name}."),
        };

    /// <summary>Reads the header and leaves <paramref name="stream"/> at the first value.</summary>
    public static NpyHeader Read(Stream stream, string path)
    {
        try
        {
            var start = ReadBytes(stream, Magic.Length + 2);
            if (!start.AsSpan().StartsWith(Magic))
            {
                throw new InputException($"{path}: not a NumPy array. Write it with numpy.save.");
            }

            var length = start[Magic.Length] == 1
                ? BinaryPrimitives.ReadUInt16LittleEndian(ReadBytes(stream, 2))
                : BinaryPrimitives.ReadUInt32LittleEndian(ReadBytes(stream, 4));
            return length <= MaximumLength
                ? Parse(Encoding.UTF8.GetString(ReadBytes(stream, (int)length)))
                : throw new FormatException();
        }
        catch (EndOfStreamException cause)
        {
            throw new InputException($"{path}: the file ends inside its NumPy header. Copy or write it again.", cause);
        }
        catch (Exception cause) when (cause is FormatException or OverflowException)
        {
            throw new InputException($"{path}: the NumPy header describes no plain array. Save one with numpy.save.", cause);
        }
    }

    public byte[] ToBytes()
    {
        var shape = string.Join(", ", Shape) + (Shape.Count == 1 ? "," : "");
        var text = $"{{'descr': '{DataType}', 'fortran_order': {(FortranOrder ? "True" : "False")}, 'shape': ({shape}), }}";
        var prefix = Magic.Length + 4;
        var length = ((prefix + text.Length + Alignment) / Alignment * Alignment) - prefix;
        return [.. Magic, 1, 0, (byte)length, (byte)(length >> 8), .. Encoding.ASCII.GetBytes(text.PadRight(length - 1) + "\n")];
    }

    private static NpyHeader Parse(string dictionary)
    {
        var text = dictionary.Replace('"', '\'').Replace(" ", "");
        var lengths = Between(text, "'shape':(", ')').Split(',', StringSplitOptions.RemoveEmptyEntries);
        var shape = Array.ConvertAll(lengths, length => int.Parse(length.TrimEnd('L')));
        return shape.Length > MaximumDimensions || Array.Exists(shape, length => length < 0)
            ? throw new FormatException()
            : new(Between(text, "'descr':'", '\''), shape, text.Contains("'fortran_order':True"));
    }

    private static string Between(string text, string opening, char closing)
    {
        var start = text.IndexOf(opening, StringComparison.Ordinal);
        var end = start < 0 ? -1 : text.IndexOf(closing, start + opening.Length);
        return end < 0 ? throw new FormatException() : text[(start + opening.Length)..end];
    }

    private static byte[] ReadBytes(Stream stream, int count)
    {
        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
