using System.Buffers.Binary;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Mat;

/// <summary>
/// Reads MATLAB v4: for each matrix, five integers (type, rows, columns, complex, name length), its name and values.
/// </summary>
internal static class Mat4Reader
{
    private const int HeaderBytes = 20;

    private static readonly SampleType[] Types =
        [SampleType.Float64, SampleType.Float32, SampleType.Int32, SampleType.Int16, SampleType.UInt16, SampleType.UInt8];

    /// <summary>The format has no signature, so a header that makes sense has to serve as one.</summary>
    public static bool Recognises(byte[] head) => head.Length > HeaderBytes && Header.Parse(head) is not null;

    public static void List(ArrayFile file, BinaryFile bytes)
    {
        file.Format = "MAT v4";
        for (long position = 0; position < bytes.Length;)
        {
            var header = Header.Parse(bytes.Read(position, HeaderBytes, "a variable's header"))
                ?? throw FileFormatException.Damaged(file.Path, $"no variable starts at byte {position}");
            var name = HeaderText.Field(bytes.Read(position + HeaderBytes, header.NameBytes, "a variable's header"));
            position += HeaderBytes + header.NameBytes;
            StoredNumbers Next()
            {
                var count = (long)header.Shape[0] * header.Shape[1];
                var numbers = count <= (bytes.Length - position) / header.Type.Bytes()
                    ? new StoredNumbers(bytes, position, count, header.Type, header.IsBigEndian)
                    : throw FileFormatException.Cut(file.Path, "an array");
                position += numbers.Length;
                return numbers;
            }

            var array = new NumberArray("double", header.Shape, Next(), header.IsComplex ? Next() : null);
            file.Add(name, () => header.Kind switch
            {
                0 => array,
                1 => new TextArray(header.Shape, string.Concat(array.ToDoubles().Select(code => (char)code))),
                _ => new OpaqueValue("sparse", header.Shape),
            });
        }
    }

    private sealed record Header(bool IsBigEndian, SampleType Type, int Kind, int[] Shape, bool IsComplex, int NameBytes)
    {
        /// <summary>The type's decimal digits are the byte order, a zero, the precision, and the kind of matrix.</summary>
        public static Header? Parse(byte[] bytes)
        {
            var isBigEndian = BinaryPrimitives.ReadInt32BigEndian(bytes) is >= 1000 and < 1100;
            int Field(int index) => isBigEndian
                ? BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(4 * index))
                : BitConverter.ToInt32(bytes, 4 * index);
            return (Math.DivRem(Field(0) - (isBigEndian ? 1000 : 0), 10), Field(1), Field(2), Field(3), Field(4))
                is (( >= 0 and <= 5, >= 0 and <= 2) type, >= 0 and var rows, >= 0 and var columns, (0 or 1) and var complex,
                    > 1 and <= 256 and var name)
                ? new(isBigEndian, Types[type.Quotient], type.Remainder, [rows, columns], complex == 1, name)
                : null;
        }
    }
}
