using BciPipeline.Decoding;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Networks;
using BciPipeline.Networks.Adaptation;
using BciPipeline.Networks.Training;
using BciPipeline.Stages.Adapt;

namespace BciPipeline.Stages.Replay;

/// <summary>Networks as decoders of a stream. None learns from a window that has a fault.</summary>
public static class NetworkDecoder
{
    internal const int EntropyBuffer = 32, TTimeBuffer = 8;

    /// <summary>Decodes windows that are aligned already, and never changes.</summary>
    public static IStreamDecoder Fixed(Network network) => new Adapting(new Predictor(network), network.Design.Classes);

    /// <summary>Aligns, decodes and, under stream access, adapts as the settings say.</summary>
    public static IStreamDecoder Start(Network network, Settings settings, Windowing windowing, WindowAligner aligner, long seed)
    {
        var adaptation = settings.Get(AdaptSettings.Access) == Access.Stream
            ? settings.Get(AdaptationSettings.Method)
            : Adaptation.None;
        var classes = network.Design.Classes;
        double Rate() => settings.Get(AdaptationSettings.LearningRate);
        if (adaptation == Adaptation.TTime)
        {
            return new Maximising(new TTime(network, seed, Rate(), balanced: true), classes, windowing, aligner);
        }

        IWindowDecoder decoder =
            adaptation == Adaptation.AdaBN ? new OnlineAdaBN(network, settings.Get(AdaptationSettings.Momentum))
            : adaptation == Adaptation.EntropyMinimisation ? new EntropyMinimisation(network, EntropyBuffer, Rate())
            : new Predictor(network);
        return new AlignedDecoder(windowing, aligner, new Adapting(decoder, classes));
    }

    /// <summary>Each later class against the first. A probability that has rounded to zero still gives a finite value.</summary>
    internal static void ToLogOdds(ReadOnlySpan<float> probabilities, Span<float> logOdds)
    {
        const double Least = 1e-30;
        for (var k = 0; k < logOdds.Length; k++)
        {
            logOdds[k] = (float)Math.Log(Math.Max(probabilities[k + 1], Least) / Math.Max(probabilities[0], Least));
        }
    }

    private sealed class Adapting(IWindowDecoder decoder, int classes) : IStreamDecoder
    {
        private readonly float[] _probabilities = new float[classes];

        public void Decode(StreamAccess window, Span<float> logOdds)
        {
            _ = window.IsSound ? decoder.Adapt(window.Samples, _probabilities) : decoder.Predict(window.Samples, _probabilities);
            ToLogOdds(_probabilities, logOdds);
        }
    }

    /// <summary>T-TIME predicts first, and then takes a step on the latest trials, all aligned by the newest reference.</summary>
    private sealed class Maximising(TTime model, int classes, Windowing windowing, WindowAligner aligner) : IStreamDecoder
    {
        private readonly float[] _probabilities = new float[classes], _aligned = new float[TTimeBuffer * windowing.Size];
        private readonly Queue<float[]> _latest = [];

        public void Decode(StreamAccess window, Span<float> logOdds)
        {
            aligner.Observe(window);
            aligner.Apply(window.Samples, Aligned(0));
            model.Predict(Aligned(0), _probabilities);
            ToLogOdds(_probabilities, logOdds);
            if (window.IsSound)
            {
                Learn(window.Samples);
            }
        }

        private void Learn(ReadOnlySpan<float> trial)
        {
            var kept = _latest.Count == TTimeBuffer ? _latest.Dequeue() : new float[windowing.Size];
            trial.CopyTo(kept);
            _latest.Enqueue(kept);
            if (_latest.Count == TTimeBuffer)
            {
                foreach (var (place, raw) in _latest.Index())
                {
                    aligner.Apply(raw, Aligned(place));
                }

                model.Update(new TrialSet(_aligned, windowing.Channels, windowing.Length));
            }
        }

        private Span<float> Aligned(int place) => _aligned.AsSpan(place * windowing.Size, windowing.Size);
    }
}
