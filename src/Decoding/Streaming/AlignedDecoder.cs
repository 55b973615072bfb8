namespace BciPipeline.Decoding.Streaming;

/// <summary>Aligns each window, and hands it on.</summary>
public sealed class AlignedDecoder(Windowing windowing, WindowAligner aligner, IStreamDecoder decoder) : IStreamDecoder
{
    private readonly float[] _aligned = new float[windowing.Size];

    public void Decode(StreamAccess window, Span<float> logOdds)
    {
        aligner.Observe(window);
        aligner.Apply(window.Samples, _aligned);
        decoder.Decode(new(_aligned, window.Faults), logOdds);
    }
}
