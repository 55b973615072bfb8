using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BciPipeline.Formats.Samples;

/// <summary>Turns stored little-endian numbers into calibrated samples: stored × gain + offset.</summary>
internal readonly record struct SampleDecoder(SampleType Type, double Gain = 1, double Offset = 0)
{
    /// <summary>Decodes one number every <paramref name="stride"/> bytes until <paramref name="destination"/> is full.</summary>
    public void Decode<T>(ReadOnlySpan<byte> source, int stride, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (destination.IsEmpty)
        {
            return;
        }

        // The one bounds check, which lets the loops go without.
        source = source[..checked(((destination.Length - 1) * stride) + Type.Bytes())];
        switch (Type)
        {
            case SampleType.Int16 when typeof(T) == typeof(float):
                Int16ToSingle(source, stride, MemoryMarshal.Cast<T, float>(destination));
                break;
            case SampleType.Int8: Convert<sbyte, T>(source, stride, destination); break;
            case SampleType.UInt8: Convert<byte, T>(source, stride, destination); break;
            case SampleType.Int16: Convert<short, T>(source, stride, destination); break;
            case SampleType.UInt16: Convert<ushort, T>(source, stride, destination); break;
            case SampleType.Int32: Convert<int, T>(source, stride, destination); break;
            case SampleType.UInt32: Convert<uint, T>(source, stride, destination); break;
            case SampleType.Int64: Convert<long, T>(source, stride, destination); break;
            case SampleType.UInt64: Convert<ulong, T>(source, stride, destination); break;
            case SampleType.Float32: Convert<float, T>(source, stride, destination); break;
            case SampleType.Float64: Convert<double, T>(source, stride, destination); break;
            default: Convert24(source, stride, destination); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert<TStored, T>(ReadOnlySpan<byte> source, int stride, Span<T> destination)
        where TStored : unmanaged, INumberBase<TStored>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (gain, offset) = (Gain, Offset);
        ref var first = ref MemoryMarshal.GetReference(source);
        for (var i = 0; i < destination.Length; i++)
        {
            var stored = Unsafe.ReadUnaligned<TStored>(ref Unsafe.Add(ref first, i * stride));
            destination[i] = T.CreateTruncating((double.CreateTruncating(stored) * gain) + offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert24<T>(ReadOnlySpan<byte> source, int stride, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (gain, offset, mask) = (Gain, Offset, Type == SampleType.Int24 ? -1 : 0xFFFFFF);
        ref var first = ref MemoryMarshal.GetReference(source);
        for (var i = 0; i < destination.Length; i++)
        {
            ref var low = ref Unsafe.Add(ref first, i * stride);
            var stored = (Unsafe.ReadUnaligned<ushort>(ref low) | ((sbyte)Unsafe.Add(ref low, 2) << 16)) & mask;
            destination[i] = T.CreateTruncating((stored * gain) + offset);
        }
    }

    /// <summary>Nearly all EEG. Vectors and the scalar tail round alike, so a sample does not depend on the range read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Int16ToSingle(ReadOnlySpan<byte> source, int stride, Span<float> destination)
    {
        var (gain, offset, i) = ((float)Gain, (float)Offset, 0);
        ref var first = ref MemoryMarshal.GetReference(source);
        if (stride == sizeof(short) && Vector256.IsHardwareAccelerated)
        {
            ref var target = ref MemoryMarshal.GetReference(destination);
            for (; i <= destination.Length - 16; i += 16)
            {
                var (lower, upper) = Vector256.Widen(Vector256.LoadUnsafe(ref first, (nuint)(2 * i)).AsInt16());
                ((Vector256.ConvertToSingle(lower) * gain) + Vector256.Create(offset)).StoreUnsafe(ref target, (nuint)i);
                ((Vector256.ConvertToSingle(upper) * gain) + Vector256.Create(offset)).StoreUnsafe(ref target, (nuint)(i + 8));
            }
        }

        for (; i < destination.Length; i++)
        {
            destination[i] = (Unsafe.ReadUnaligned<short>(ref Unsafe.Add(ref first, i * stride)) * gain) + offset;
        }
    }
}
