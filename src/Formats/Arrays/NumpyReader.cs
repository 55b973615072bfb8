using System.IO.Compression;
using System.Text;
using BciPipeline.Formats.Npy;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Arrays;

/// <summary>Reads <c>.npy</c> and <c>.npz</c> files of numbers or text. Pickled objects are never run.</summary>
internal static class NumpyReader
{
    /// <summary>What the one array of an <c>.npy</c> file is called.</summary>
    public const string ArrayName = "array";

    public static void ListArray(ArrayFile file, BinaryFile bytes)
    {
        file.Format = "NPY";
        file.Add(ArrayName, () => Read(file, bytes));
    }

    public static void ListArchive(ArrayFile file, BinaryFile bytes)
    {
        file.Format = "NPZ";
        try
        {
            foreach (var entry in file.Own(ZipFile.OpenRead(bytes.Path)).Entries.Where(entry => Path.GetExtension(entry.Name) == ".npy"))
            {
                var content = file.Own(
                    new InflatedBytes(file.Path, entry.Length, Math.Min(entry.CompressedLength, bytes.Length), entry.Open));
                file.Add(entry.FullName[..^".npy".Length], () => Read(file, content));
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw FileFormatException.Damaged(
                file.Path, "its zip directory is missing or wrong, as when a download is cut off", error);
        }

        if (file.Names.Count == 0)
        {
            throw new FileFormatException(file.Path, "this is a zip archive without NumPy arrays. Unpack it first.");
        }
    }

    private static ArrayValue Read(ArrayFile file, ByteSource bytes)
    {
        using var head = new MemoryStream(bytes.Read(0, (int)Math.Clamp(bytes.Length, 0, 1 << 16), "its header"));
        var header = NpyHeader.Read(head, file.Path);
        var (isBigEndian, code) = (header.DataType.StartsWith('>'), header.DataType.TrimStart('<', '>', '|', '='));
        var type = TypeOf(code);
        var textWidth = code is ['U' or 'S', .. var digits] && ushort.TryParse(digits, out var letters)
            ? letters * (code[0] == 'U' ? 4 : 1)
            : 0;
        if ((double)header.Count * (type?.Bytes() ?? textWidth) > bytes.Length - head.Position)
        {
            throw FileFormatException.Cut(file.Path, "an array");
        }

        if (type is not null)
        {
            var numbers = new StoredNumbers(bytes, head.Position, header.Count, type.Value, isBigEndian);
            return new NumberArray(code == "b1" ? "logical" : NumberArray.ClassOf(type.Value), header.Shape, numbers)
            {
                IsRowMajor = !header.FortranOrder,
            };
        }

        if (textWidth == 0)
        {
            return new OpaqueValue(code == "O" ? "pickled object" : code, header.Shape);
        }

        file.Admit(header.Count, depth: 1);
        Limits.Check(file.Path, header.Count * textWidth, Limits.TextBytes, "bytes of text");
        Encoding encoding = code[0] == 'U' ? new UTF32Encoding(isBigEndian, byteOrderMark: false) : Encoding.UTF8;
        var texts = bytes.Read(head.Position, (int)header.Count * textWidth, "an array").Chunk(textWidth);
        return new CellArray(header.Shape, [.. texts.Select(text => new TextArray(encoding.GetString(text).TrimEnd('\0')))]);
    }

    private static SampleType? TypeOf(string code) => code switch
    {
        "f8" => SampleType.Float64,
        "f4" => SampleType.Float32,
        "i1" => SampleType.Int8,
        "u1" or "b1" => SampleType.UInt8,
        "i2" => SampleType.Int16,
        "u2" => SampleType.UInt16,
        "i4" => SampleType.Int32,
        "u4" => SampleType.UInt32,
        "i8" => SampleType.Int64,
        "u8" => SampleType.UInt64,
        _ => null,
    };
}
