namespace BciPipeline.Numerics.Signal;

/// <summary>Room for the output of a stream, which stops allocating once it has seen its longest chunk.</summary>
public sealed class SignalBuffer(int channels)
{
    private SignalBlock _room = new(channels, 0);

    /// <summary>A block with undefined contents, valid until the next call.</summary>
    public SignalBlock Take(int samples)
    {
        if (samples > _room.Samples)
        {
            _room = new SignalBlock(GC.AllocateUninitializedArray<float>(checked(channels * samples)), channels, samples);
        }

        return _room.Slice(0, samples);
    }
}
