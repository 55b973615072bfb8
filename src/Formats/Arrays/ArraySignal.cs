using System.Numerics;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Arrays;

public enum Axis
{
    Trial,
    Channel,
    Time,
}

/// <summary>An array read as a signal. Its trials, if it has that axis, lie end to end.</summary>
public sealed class ArraySignal : ISampleSource
{
    // A compressed array above this size is unpacked to a temporary file, not to memory.
    private const int MaximumHeld = 64 << 20;

    private readonly StoredNumbers _numbers;
    private readonly IDisposable? _owned;

    /// <summary>The distance between neighbours along each <see cref="Axis"/>, in numbers.</summary>
    private readonly long[] _strides = new long[3];
    private readonly int[] _lengths = [1, 1, 1];
    private RecordSource? _records;

    /// <param name="axes">What each of the array's axes is. Axes of length 1 may be left out, or be named in addition.</param>
    /// <param name="owned">Disposed with this signal.</param>
    public ArraySignal(NumberArray array, IReadOnlyList<Axis> axes, IDisposable? owned = null)
    {
        (_numbers, _owned) = (array.Real, owned);
        var shape = array.Shape.Count > axes.Count ? [.. array.Shape.Where(length => length != 1)] : array.Shape.ToList();
        if (shape.Count > axes.Count || axes.Distinct().Count() < axes.Count || array.Imaginary is not null)
        {
            throw new FileFormatException(
                _numbers.Path,
                $"its {array} array is no real signal with the axes {string.Join(", ", axes).ToLowerInvariant()}.");
        }

        var stride = 1L;
        foreach (var (axis, length) in array.IsRowMajor ? axes.Zip(shape).Reverse() : axes.Zip(shape))
        {
            (_strides[(int)axis], _lengths[(int)axis]) = (stride, length);
            stride *= length;
        }

        Limits.Check(_numbers.Path, Channels, Limits.Channels, "channels");
        Limits.Check(_numbers.Path, Trials, Limits.Events, "trials");
    }

    public int Trials => _lengths[(int)Axis.Trial];

    public int Channels => _lengths[(int)Axis.Channel];

    /// <summary>In each trial.</summary>
    public int Samples => _lengths[(int)Axis.Time];

    /// <summary>A recording of this signal, which takes it over.</summary>
    /// <param name="labels">Empty to number the channels.</param>
    /// <param name="gain">What a stored number is, in <paramref name="unit"/>.</param>
    public Recording ToRecording(ArrayFile file, IReadOnlyList<string> labels, double rate, string unit = "uV", double gain = 1)
    {
        if (labels.Count > 0 && labels.Count != Channels)
        {
            throw new FileFormatException(
                file.Path, $"its signal has {Channels} channels, but there are {labels.Count} channel names.");
        }

        if (rate is not (> 1e-9 and < 1e12))
        {
            throw new FileFormatException(file.Path, $"its sampling rate is given as {rate} Hz.");
        }

        var channels = Enumerable.Range(0, Channels).Select(
            index => new Channel(
                index, labels.Count > 0 ? labels[index] : $"{index + 1}", unit, rate, (long)Samples * Trials)
            { Gain = gain });
        return new(file.Path, file.Format, [.. channels], this)
        {
            Segments = [.. Enumerable.Range(0, Samples == 0 ? 0 : Trials)
                .Select(trial => new Segment((long)trial * Samples / rate, Samples / rate))],
            IsSimulated = file.IsSimulated,
        };
    }

    public void Read<T>(IReadOnlyList<Channel> channels, long start, int count, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T> => (_records ??= AsRecords()).Read(channels, start, count, destination);

    public void Dispose()
    {
        _records?.Dispose();
        _owned?.Dispose();
    }

    private RecordSource AsRecords()
    {
        var (trial, channel, time) = (_strides[(int)Axis.Trial], _strides[(int)Axis.Channel], _strides[(int)Axis.Time]);
        bool TrialsAre(long apart) => Trials == 1 || trial == apart;
        return channel == 1 && time == Channels && TrialsAre((long)Channels * Samples) ? Records(Seekable(), 1)
            : time == 1 && (Channels == 1 || channel == Samples)
                && TrialsAre((long)Channels * Samples) ? Records(Seekable(), Samples)
            : Records(ByChannel(), checked(Trials * Samples));
    }

    private RecordSource Records(ByteSource bytes, int samplesPerRecord)
    {
        var slotBytes = (long)samplesPerRecord * _numbers.Type.Bytes();
        var slots = Enumerable.Range(0, Channels)
            .Select(index => new RecordSlot(index * slotBytes, samplesPerRecord, _numbers.Type));
        return new(bytes, 0, Channels * slotBytes, [.. slots]);
    }

    private ByteSource Seekable()
    {
        if (!_numbers.IsSequential)
        {
            return _numbers;
        }

        if (_numbers.Length <= MaximumHeld)
        {
            return _numbers.Held();
        }

        var spill = File.OpenHandle(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, options: FileOptions.DeleteOnClose);
        try
        {
            _numbers.CopyTo((position, block) => RandomAccess.Write(spill, block, position));
            return new BinaryFile(_numbers.Path, spill);
        }
        catch
        {
            spill.Dispose();
            throw;
        }
    }

    /// <summary>Rearranges cut trials of any other axis order in memory, as channels × trials × time.</summary>
    private MemoryBytes ByChannel()
    {
        Limits.Check(_numbers.Path, _numbers.Length, Array.MaxLength, "bytes of trials in this axis order");
        var (width, arranged) = (_numbers.Type.Bytes(), new byte[_numbers.Length]);
        long Along(Axis axis, long index) => _lengths[(int)axis] == 1 ? 0 : index / _strides[(int)axis] % _lengths[(int)axis];
        _numbers.CopyTo((position, block) =>
        {
            for (var (at, index) = (0, position / width); at < block.Length; at += width, index++)
            {
                var target =
                    (((Along(Axis.Channel, index) * Trials) + Along(Axis.Trial, index)) * Samples) + Along(Axis.Time, index);
                block.Slice(at, width).CopyTo(arranged.AsSpan((int)target * width));
            }
        });
        return new(_numbers.Path, arranged);
    }
}
