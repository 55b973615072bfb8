namespace BciPipeline.Networks;

/// <summary>
/// Turns one window (channels × samples) after another into class probabilities. A window that is not finite, or that
/// overflows, returns false with equal probabilities and leaves no trace. Not thread-safe.
/// </summary>
public interface IWindowDecoder
{
    /// <summary>Decodes a window without learning from it.</summary>
    bool Predict(ReadOnlySpan<float> window, Span<float> probabilities);

    /// <summary>Decodes a window and learns from it, if the decoder learns at all.</summary>
    bool Adapt(ReadOnlySpan<float> window, Span<float> probabilities);
}
