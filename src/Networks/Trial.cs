using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks;

/// <summary>A signal (channels × samples), and what has been computed from it once for every fold and epoch.</summary>
internal sealed class Trial(ReadOnlyMemory<float> values, bool isReused = false)
{
    private volatile KeptMoments? _moments;

    public ReadOnlyMemory<float> Values => values;

    /// <summary>Whether the values are overwritten between passes, so that nothing may be kept.</summary>
    public bool IsReused => isReused;

    /// <summary>See <see cref="LaggedMoments"/>. Threads that race to set them compute the same bits.</summary>
    public KeptMoments? Moments
    {
        get => _moments;
        set => _moments = value;
    }
}
