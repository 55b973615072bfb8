namespace BciPipeline.Decoding.Streaming;

/// <summary>Decodes one user's windows in time order, and may adapt as it goes.</summary>
public interface IStreamDecoder
{
    /// <param name="logOdds">Receives classes − 1 values: each later class against the first.</param>
    void Decode(StreamAccess window, Span<float> logOdds);
}
