using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Preprocess;

/// <summary>
/// Reads the chosen channels of one subject's runs. A signal that it gives is valid until the next is asked for.
/// </summary>
/// <param name="settings">Those of <see cref="PreprocessSettings.OfChain"/>, with channels and rate settled.</param>
public sealed class RunSignals(Recordings recordings, Settings settings)
{
    private readonly IReadOnlyList<string> _channels = settings.Get(PreprocessSettings.Channels);
    private readonly SignalBuffer _room = new(settings.Get(PreprocessSettings.Channels).Count);

    /// <summary>Roughly the bytes that the longest of <paramref name="runs"/> needs.</summary>
    public static long Memory(IEnumerable<Run> runs, Settings settings) => 2L * sizeof(float)
        * settings.Get(PreprocessSettings.Channels).Count
        * runs.Max(run => (long)(run.Samples * Math.Max(1, settings.Get(PreprocessSettings.Rate) / run.Rate)));

    public SignalChain Chain(int run) => new(settings, recordings.Runs[run].Rate);

    /// <summary>The run as it was recorded, with its stretches end to end.</summary>
    public SignalBlock Raw(int run)
    {
        var names = recordings.Runs[run].Channels.Select(channel => channel.Name).ToList();
        var samples = recordings.Runs[run].Samples;
        var signal = _room.Take(samples);
        using var file = recordings.OpenSignal(run);
        for (var channel = 0; channel < _channels.Count; channel++)
        {
            file.Read((long)names.IndexOf(_channels[channel]) * samples, signal[channel]);
        }

        return signal;
    }

    /// <summary>The run after the chain, which takes each stretch apart.</summary>
    public SignalBlock Preprocessed(int run) => Preprocess(Raw(run), Chain(run), recordings.Runs[run].Stretches);

    /// <summary>The same for a signal from elsewhere, which it overwrites.</summary>
    public static SignalBlock Preprocess(SignalBlock raw, SignalChain chain, IReadOnlyList<Ingest.Stretch> stretches)
    {
        if (stretches.Count == 1)
        {
            return chain.Apply(raw);
        }

        var result = new SignalBlock(raw.Channels, (int)stretches.Sum(stretch => chain.Length(stretch.Samples)));
        var (read, written) = (0, 0);
        foreach (var stretch in stretches)
        {
            var part = chain.Apply(raw.Slice(read, stretch.Samples));
            part.CopyTo(result.Slice(written, part.Samples));
            (read, written) = (read + stretch.Samples, written + part.Samples);
        }

        return result;
    }
}
