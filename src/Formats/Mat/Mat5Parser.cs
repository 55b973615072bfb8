using System.Buffers.Binary;
using System.Text;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Samples;
using static BciPipeline.Formats.Mat.Mat5Format;

namespace BciPipeline.Formats.Mat;

/// <summary>Reads the elements of a level 5 file, or of one compressed variable, from front to back.</summary>
internal sealed class Mat5Parser(ArrayFile file, ByteSource bytes, bool isBigEndian, Mat5Parser.Allowance allowance)
{
    private const string Place = "a variable";
    private const int MaximumDimensions = 32;

    /// <summary>An element's type and content, and where the element after it starts.</summary>
    public readonly record struct Element(uint Type, long Start, long Bytes, long Next)
    {
        public long End => Start + Bytes;
    }

    /// <summary>The element at <paramref name="position"/>, which must lie before <paramref name="end"/>.</summary>
    public Element ReadTag(long position, long end)
    {
        Span<byte> tag = stackalloc byte[TagBytes];
        if (position + TagBytes > end)
        {
            throw Overrun(end);
        }

        // Up to four bytes of content may share the tag, whose second half is then not read here.
        bytes.Read(position, tag[..4], Place);
        var first = ToUInt32(tag);
        if (first >> 16 is > 0 and var few)
        {
            return few <= 4
                ? new(first & 0xFFFF, position + 4, few, position + TagBytes)
                : throw Damaged("an element has no valid tag");
        }

        bytes.Read(position + 4, tag[4..], Place);
        var element = new Element(
            first, position + TagBytes, ToUInt32(tag[4..]), position + TagBytes + Padded(ToUInt32(tag[4..])));
        return element.End <= end ? element : throw Overrun(end);
    }

    public string ReadName(Element matrix) => matrix.Bytes == 0 ? "" : ReadHead(matrix).Name;

    public ArrayValue ReadVariable(Element matrix)
    {
        var value = ReadValue(matrix, depth: 0);
        if (bytes.IsSequential && value is not NumberArray)
        {
            // Reaching the end tests the checksum of all that was read on the way.
            bytes.Read(matrix.End - 1, 1, Place);
        }

        return value;
    }

    private ArrayValue ReadValue(Element matrix, int depth)
    {
        if (matrix.Bytes == 0)
        {
            return NumberArray.Empty;
        }

        var (flags, shape, _, position) = ReadHead(matrix);
        var (className, count) = (Classes.ElementAtOrDefault((int)(flags & 0xFF)), ArrayValue.CountOf(shape));
        Element Next()
        {
            var element = ReadTag(position, matrix.End);
            position = element.Next;
            return element;
        }

        List<ArrayValue> Members(double members)
        {
            file.Admit(members, depth + 1);
            return [.. Enumerable.Range(0, (int)members).Select(_ => ReadValue(Next(), depth + 1))];
        }

        switch (className)
        {
            case null or "":
                throw Damaged("an array is of no known class");
            case "sparse" or "function_handle" or "opaque" or "object":
                return new OpaqueValue(className, shape);
            case "cell":
                return new CellArray(shape, Members(count));
            case "struct":
                var width = ReadIntegers(Next()) is [>= 0 and var each]
                    ? Math.Max(each, 1)
                    : throw Damaged("a struct has no field names");
                var names = Next();
                file.Admit(names.Bytes / width, depth);
                var fields = ReadText(names).Chunk(width).Select(name => HeaderText.Field(name)).ToList();
                return new StructArray(shape, fields, Members((double)count * fields.Count));
            case "char":
                return count == 0 ? new TextArray(shape, "") : ReadCharacters(Next(), shape);
            default:
                var real = ReadNumbers(Next(), count, depth);
                var imaginary = (flags & ComplexFlag) != 0 ? ReadNumbers(Next(), count, depth) : null;
                return new NumberArray((flags & LogicalFlag) != 0 ? "logical" : className, shape, real, imaginary);
        }
    }

    private (uint Flags, int[] Shape, string Name, long Next) ReadHead(Element matrix)
    {
        var flagged = matrix.Type == Matrix ? ReadTag(matrix.Start, matrix.End) : throw Damaged("a variable is no array");
        var flags = ReadIntegers(flagged) is [var word, _] ? (uint)word : throw Damaged("an array has no flags");
        var (shape, named) = (new[] { 1, 1 }, ReadTag(flagged.Next, matrix.End));

        // Only an instance of a class has no dimensions before its name.
        if (Classes.ElementAtOrDefault((int)(flags & 0xFF)) != "opaque")
        {
            shape = ReadIntegers(named) is { Length: > 0 } lengths && lengths.Min() >= 0
                ? lengths
                : throw Damaged("an array has no valid size");
            named = ReadTag(named.Next, matrix.End);
        }

        return (flags, shape, HeaderText.Field(ReadText(named)), named.Next);
    }

    /// <summary>Numbers may be stored in a narrower type than their class.</summary>
    private StoredNumbers ReadNumbers(Element element, long count, int depth)
    {
        var numbers = Locate(element);
        return numbers.Count != count ? throw Damaged($"an array of {count:N0} numbers holds {numbers.Count:N0}")
            : allowance.Holds(numbers.Length, onTheWay: depth > 0 && bytes.IsSequential) ? numbers.Held()
            : numbers;
    }

    private TextArray ReadCharacters(Element element, int[] shape)
    {
        var stored = Locate(element);
        var content = stored.Read(0, allowance.TakeText(file.Path, stored.Length), Place);
        var text = stored.Type.Bytes() switch
        {
            1 => HeaderText.Decode(content),
            2 => Encoding.Unicode.GetString(content),
            _ => Encoding.UTF32.GetString(content),
        };

        // Writers count letters outside ASCII in different ways, so text that does not fit its size becomes one row.
        return text.Length == ArrayValue.CountOf(shape) ? new(shape, text) : new(text);
    }

    private StoredNumbers Locate(Element element) => element.Type < Types.Length && Types[element.Type] is { } type
        ? new(bytes, element.Start, element.Bytes / type.Bytes(), type, isBigEndian)
        : throw Damaged("an array holds no numbers");

    private int[] ReadIntegers(Element element) => element.Bytes is <= 4 * MaximumDimensions && element.Bytes % 4 == 0
        ? [.. bytes.Read(element.Start, (int)element.Bytes, Place).Chunk(4).Select(word => (int)ToUInt32(word))]
        : throw Damaged("an array has no valid size");

    private byte[] ReadText(Element element) => bytes.Read(element.Start, allowance.TakeText(file.Path, element.Bytes), Place);

    private uint ToUInt32(ReadOnlySpan<byte> word) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(word) : BinaryPrimitives.ReadUInt32LittleEndian(word);

    private FileFormatException Overrun(long end) =>
        end == bytes.Length && !bytes.IsSequential
            ? FileFormatException.Cut(file.Path, Place)
            : Damaged("an element outgrows its array");

    private FileFormatException Damaged(string finding) => FileFormatException.Damaged(file.Path, finding);

    /// <summary>
    /// How much of a file is kept in memory while it is parsed. Other arrays are read again when they are wanted.
    /// </summary>
    public sealed class Allowance
    {
        private const int SmallBytes = 1 << 16;
        private long _small = 64 << 20, _large = 64 << 20, _text;

        /// <param name="onTheWay">Whether the array has to be unpacked anyway, to reach what follows it.</param>
        public bool Holds(long bytes, bool onTheWay) =>
            bytes <= SmallBytes ? Take(ref _small, bytes) : onTheWay && Take(ref _large, bytes);

        public int TakeText(string path, long bytes)
        {
            Limits.Check(path, _text += bytes, Limits.TextBytes, "bytes of text");
            return (int)bytes;
        }

        private static bool Take(ref long left, long bytes)
        {
            var fits = bytes <= left;
            left -= fits ? bytes : 0;
            return fits;
        }
    }
}
