using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BciPipeline.Common;

namespace BciPipeline.Formats.Npy;

/// <summary>The values of an array in row-major order, with its shape.</summary>
public sealed record NpyArray<T>(T[] Values, IReadOnlyList<int> Shape);

/// <summary>A row-major <c>.npy</c> file whose parts are read or written in any order, from any thread.</summary>
public sealed class NpyFile<T> : IDisposable
    where T : unmanaged
{
    private readonly FileStream _file;
    private readonly long _start;

    internal NpyFile(FileStream file, NpyHeader header) => (_file, _start, Header) = (file, file.Position, header);

    public NpyHeader Header { get; }

    /// <summary>Fills <paramref name="values"/> from the element at <paramref name="index"/> on.</summary>
    public void Read(long index, Span<T> values)
    {
        for (var (bytes, offset) = (0, Offset(index, values.Length)); !values.IsEmpty; offset += bytes)
        {
            var part = TakePart(ref values);
            bytes = part.Length;
            for (var done = 0; done < bytes;)
            {
                var count = RandomAccess.Read(_file.SafeFileHandle, part[done..], offset + done);
                done += count > 0 ? count : throw new EndOfStreamException($"{_file.Name} was shortened while it was read.");
            }
        }
    }

    public void Write(long index, ReadOnlySpan<T> values)
    {
        for (var done = 0; done < values.Length; done += PartLength)
        {
            var part = values.Slice(done, Math.Min(PartLength, values.Length - done));
            RandomAccess.Write(_file.SafeFileHandle, MemoryMarshal.AsBytes(part), Offset(index + done, part.Length));
        }
    }

    public void Dispose() => _file.Dispose();

    // A span of bytes ends at 2 GB, which an array of wider elements may pass.
    private static int PartLength => (1 << 30) / Unsafe.SizeOf<T>();

    private static Span<byte> TakePart(scoped ref Span<T> values)
    {
        var part = values[..Math.Min(PartLength, values.Length)];
        values = values[part.Length..];
        return MemoryMarshal.AsBytes(part);
    }

    private long Offset(long index, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(index + count, Header.Count);
        return _start + (index * Unsafe.SizeOf<T>());
    }
}

public static class NpyFile
{
    /// <summary>Creates an array of zeros.</summary>
    public static NpyFile<T> Create<T>(string path, params int[] shape)
        where T : unmanaged
    {
        var header = NpyHeader.Of<T>(shape);

        // Create truncates even a new file, which makes ext4 flush it when it is closed.
        var mode = File.Exists(path) ? FileMode.Create : FileMode.CreateNew;
        return Using(new FileStream(path, mode, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0), file =>
        {
            file.Write(header.ToBytes());
            file.SetLength(file.Position + (header.Count * Unsafe.SizeOf<T>()));
            return new NpyFile<T>(file, header);
        });
    }

    public static NpyFile<T> Open<T>(string path)
        where T : unmanaged =>
        Using(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0), file =>
        {
            var header = NpyHeader.Read(file, path);
            if (header.DataType != NpyHeader.DataTypeOf<T>() || header.FortranOrder)
            {
                throw new InputException($"{path}: expected row-major '{NpyHeader.DataTypeOf<T>()}' values. Save it as that.");
            }

            return header.Count > (file.Length - file.Position) / Unsafe.SizeOf<T>()
                ? throw new InputException($"{path}: the file ends before its last value. Copy or write it again.")
                : new NpyFile<T>(file, header);
        });

    public static NpyArray<T> Read<T>(string path)
        where T : unmanaged
    {
        using var file = Open<T>(path);
        var values = GC.AllocateUninitializedArray<T>(checked((int)file.Header.Count));
        file.Read(0, values);
        return new(values, file.Header.Shape);
    }

    /// <summary>Writes a whole array; with no <paramref name="shape"/>, as a vector.</summary>
    public static void Write<T>(string path, ReadOnlySpan<T> values, params int[] shape)
        where T : unmanaged
    {
        using var file = Create<T>(path, shape.Length == 0 ? [values.Length] : shape);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, file.Header.Count);
        file.Write(0, values);
    }

    /// <summary>Hands <paramref name="file"/> over to what <paramref name="wrap"/> makes, or closes it if that fails.</summary>
    private static TOwner Using<TOwner>(FileStream file, Func<FileStream, TOwner> wrap)
    {
        try
        {
            return wrap(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
