using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BciPipeline.Common;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Samples;
using PureHDF;
using PureHDF.VOL.Native;

namespace BciPipeline.Formats.Mat;

/// <summary>
/// Reads MATLAB v7.3, which is HDF5: axes are reversed, a struct is a group, and cells and the fields of a struct array
/// are references.
/// </summary>
internal sealed class Mat73Reader(ArrayFile file, NativeFile hdf)
{
    private const string ClassAttribute = "MATLAB_class";

    private readonly Dictionary<ulong, ArrayValue> _referenced = [];
    private Dictionary<ulong, IH5Object>? _byAddress;

    public static void List(ArrayFile file, BinaryFile bytes) => Guarded(file.Path, () =>
    {
        file.Format = "MAT v7.3";
        var hdf = H5File.Open(file.Own(File.OpenRead(bytes.Path)), leaveOpen: true);
        var reader = new Mat73Reader(file, file.Own(hdf));
        foreach (var child in hdf.Children().Where(child => !child.Name.StartsWith('#')))
        {
            file.Add(child.Name, () => Guarded(file.Path, () => reader.Read(child, depth: 0)));
        }

        return reader;
    });

    /// <summary>The library meets damage with exceptions of every type.</summary>
    public static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw FileFormatException.Damaged(path, "its HDF5 structure is cut off or wrong", error);
        }
    }

    private static int[] ShapeOf(NativeDataset dataset) =>
        dataset.Space.Dimensions.Reverse().Select(length => checked((int)length)).ToArray() is { Length: > 0 } shape
            ? shape
            : [1, 1];

    private ArrayValue Read(IH5Object item, int depth)
    {
        file.Admit(0, depth);
        var className = item.AttributeExists(ClassAttribute) ? item.Attribute(ClassAttribute).Read<string>().TrimEnd('\0') : null;
        return item switch
        {
            _ when item.AttributeExists("MATLAB_sparse") => new OpaqueValue("sparse", [0, 0]),
            _ when item.AttributeExists("MATLAB_object_decode") => new OpaqueValue(className ?? "object", [1, 1]),
            IH5Group group => ReadStruct(group, depth),
            NativeDataset dataset when item.AttributeExists("MATLAB_empty") => ReadEmpty(dataset, className),
            NativeDataset { Type.Class: H5DataTypeClass.Reference } cell => new CellArray(ShapeOf(cell), Follow(cell, depth)),
            NativeDataset dataset => ReadNumbers(dataset, className),
            _ => new OpaqueValue("link", [1, 1]),
        };
    }

    private StructArray ReadStruct(IH5Group group, int depth)
    {
        var children = group.Children().Take(Limits.Values + 1).ToList();
        var fields = children.ConvertAll(child => child.Name);
        file.Admit(children.Count, depth + 1);
        if (children is not [NativeDataset { Type.Class: H5DataTypeClass.Reference } first, ..]
            || first.AttributeExists(ClassAttribute))
        {
            return new([1, 1], fields, children.ConvertAll(child => Read(child, depth + 1)));
        }

        var columns = children.ConvertAll(child => Follow((NativeDataset)child, depth));
        return new(
            ShapeOf(first), fields, [.. Enumerable.Range(0, columns[0].Length).SelectMany(index => columns.Select(own => own[index]))]);
    }

    private ArrayValue[] Follow(NativeDataset references, int depth)
    {
        file.Admit(ArrayValue.CountOf(ShapeOf(references)), depth + 1);
        _byAddress ??= IndexTargets();
        return Array.ConvertAll(references.Read<NativeObjectReference1[]>(), reference =>
        {
            var address = Unsafe.BitCast<NativeObjectReference1, ulong>(reference);
            return _referenced.TryGetValue(address, out var known)
                ? known
                : _referenced[address] = Read(_byAddress.GetValueOrDefault(address) ?? hdf.Get(reference), depth + 1);
        });
    }

    /// <summary>
    /// PureHDF searches the whole file for each reference, which takes minutes for EEGLAB's thousands. It does not publish
    /// an object's address, so the index takes that by reflection.
    /// </summary>
    private Dictionary<ulong, IH5Object> IndexTargets()
    {
        const BindingFlags members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var link = typeof(NativeObject).GetProperty("Reference", members)!;
        var address = link.PropertyType.GetProperty("Value", members)!;
        var index = new Dictionary<ulong, IH5Object>();
        foreach (var target in hdf.LinkExists("#refs#") ? hdf.Group("#refs#").Children().Take(Limits.Values) : [])
        {
            index[(ulong)address.GetValue(link.GetValue(target))!] = target;
        }

        return index;
    }

    /// <summary>An empty array stores its size in place of its values.</summary>
    private ArrayValue ReadEmpty(NativeDataset dataset, string? className)
    {
        int[] shape = ReadNumbers(dataset, null) is NumberArray { Count: > 0 and <= 32 } size
            ? [.. size.ToDoubles().Select(length => (int)length)]
            : [];
        shape = shape.Contains(0) && shape.Min() == 0 ? shape : [0, 0];
        return className switch
        {
            "char" => new TextArray(shape, ""),
            "cell" => new CellArray(shape, []),
            "struct" => new StructArray(shape, [], []),
            _ => new NumberArray(className is null or "canonical empty" ? "double" : className, shape, NumberArray.Empty.Real),
        };
    }

    private ArrayValue ReadNumbers(NativeDataset dataset, string? className)
    {
        var shape = ShapeOf(dataset);
        if (TypeOf(dataset.Type) is not { } type || dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            return new OpaqueValue(
                dataset.Type.Class == H5DataTypeClass.Compound ? $"complex {className}" : className ?? "unknown", shape);
        }

        var count = ArrayValue.CountOf(shape);
        Limits.Check(
            file.Path, (double)count * type.Bytes(), className == "char" ? Limits.TextBytes : Limits.ArrayBytes, "bytes in an array");
        var numbers = new StoredNumbers(new HdfBytes(file.Path, dataset), 0, count, type);
        return className == "char" && type == SampleType.UInt16
            ? new TextArray(shape, new(MemoryMarshal.Cast<byte, char>(numbers.Read(0, (int)numbers.Length, "a text"))))
            : new NumberArray(className ?? NumberArray.ClassOf(type), shape, numbers);
    }

    private static SampleType? TypeOf(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => SampleType.Float32,
        (H5DataTypeClass.FloatingPoint, 8) => SampleType.Float64,
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? SampleType.Int8 : SampleType.UInt8,
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? SampleType.Int16 : SampleType.UInt16,
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? SampleType.Int32 : SampleType.UInt32,
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? SampleType.Int64 : SampleType.UInt64,
        _ => null,
    };
}
