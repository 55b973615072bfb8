using BciPipeline.Common;
using BciPipeline.Decoding.Montages;
using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Signal;
using static BciPipeline.Stages.Preprocess.PreprocessSettings;

namespace BciPipeline.Stages.Preprocess;

/// <summary>
/// What is done to the chosen channels of a recording: reference, notch, resampling, band filter. The band filter comes last,
/// so that it is the same for every subject whatever their rate. Missing samples come out as NaN in all channels, and the
/// filters start afresh after them. It holds no state, so threads may share it.
/// </summary>
public sealed class SignalChain
{
    /// <param name="settings">Those of <see cref="OfChain"/>, with channels and rate settled.</param>
    /// <exception cref="InputException">The settings cannot work on a signal of this rate.</exception>
    public SignalChain(Settings settings, double inputRate)
    {
        (ChannelNames, OutputRate) = (settings.Get(Channels), settings.Get(Rate));
        IsCausal = settings.Get(Phase) == FilterPhase.Causal;
        Mixer = DesignReference(settings, ChannelNames);
        NotchFilter = DesignNotch(settings, inputRate);
        Resampler = inputRate == OutputRate ? null : new Resampler(inputRate, OutputRate);
        BandFilter = DesignBand(settings, OutputRate);
    }

    public IReadOnlyList<string> ChannelNames { get; }

    public double OutputRate { get; }

    /// <summary>Whether <see cref="Apply"/> gives just what <see cref="Start"/> does. Otherwise it looks ahead.</summary>
    public bool IsCausal { get; }

    internal ChannelMixer? Mixer { get; }

    internal IFilter? NotchFilter { get; }

    internal Resampler? Resampler { get; }

    internal IFilter? BandFilter { get; }

    /// <summary>The outputs that this many inputs give.</summary>
    public long Length(long samples) => Resampler?.Length(samples) ?? samples;

    /// <summary>Begins a pass that takes the signal in chunks. It is causal whatever the phase setting.</summary>
    public ChainStream Start() => new(this);

    /// <summary>
    /// Processes a whole signal without gaps in time. To save memory it overwrites the signal, and may return it.
    /// </summary>
    public SignalBlock Apply(SignalBlock signal)
    {
        var stretches = new StretchFinder().Find(signal);
        signal = Mixer?.Apply(signal) ?? signal;
        var result = Resampler is null ? signal : new SignalBlock(signal.Channels, checked((int)Length(signal.Samples)));
        foreach (var stretch in stretches)
        {
            var input = signal.Slice(stretch.Start, stretch.Samples);
            var output = result.Slice((int)Length(stretch.Start), (int)(Length(stretch.End) - Length(stretch.Start)));
            if (stretch.IsMissing)
            {
                output.Fill(float.NaN);
                continue;
            }

            Run(NotchFilter, input);
            Resample(input, stretch.Start)?.CopyTo(output);
            Run(BandFilter, output);
        }

        return result;
    }

    private void Run(IFilter? filter, SignalBlock signal)
    {
        if (IsCausal)
        {
            filter?.Start(signal.Channels).Process(signal);
        }
        else
        {
            filter?.ApplyZeroPhase(signal);
        }
    }

    private SignalBlock? Resample(SignalBlock signal, int start)
    {
        if (!IsCausal)
        {
            return Resampler?.ApplyZeroPhase(signal, start);
        }

        var stream = Resampler?.Start(signal.Channels);
        stream?.Skip(start);
        return stream?.Process(signal);
    }

    private static ChannelMixer? DesignReference(Settings settings, IReadOnlyList<string> channels)
    {
        var setting = PreprocessSettings.Reference;
        try
        {
            return settings.Get(setting) switch
            {
                Reference.None => null,
                _ when channels.Count < 2 => throw new InputException("it needs two channels at least. Keep more, or use none."),
                Reference.Average => new ChannelMixer(References.CommonAverage(channels.Count)),
                _ => new ChannelMixer(References.Laplacian(Montage.Standard(channels))),
            };
        }
        catch (InputException error)
        {
            throw settings.Error(setting, $"{setting} cannot be formed: {error.Message}");
        }
    }

    private static IirFilter? DesignNotch(Settings settings, double rate)
    {
        IirFilter? filter = null;
        foreach (var frequency in settings.Get(Notch))
        {
            var notch = frequency < rate / 2 ? IirDesign.Notch(frequency, rate) : throw settings.Error(Notch,
                $"{Notch} is {frequency} Hz, but a recording at {rate} Hz holds nothing above {rate / 2} Hz. Remove it.");
            filter = filter?.Then(notch) ?? notch;
        }

        return filter;
    }

    private static IFilter? DesignBand(Settings settings, double rate)
    {
        var (kind, low, high) = (settings.Get(Filter), settings.GetOr(BandLow, 0), settings.GetOr(BandHigh, 0));
        if (low == 0 && high == 0)
        {
            return null;
        }

        if (high > 0 && low >= high)
        {
            throw settings.Error(BandLow, $"the band from {low} to {high} Hz is empty. {BandLow} must lie below {BandHigh}.");
        }

        var top = high > 0 ? BandHigh : BandLow;
        if (settings.Get(top) >= rate / 2)
        {
            throw settings.Error(top, $"{top} is {settings.Get(top)} Hz, but a signal at {rate} Hz holds only frequencies "
                + $"below {rate / 2} Hz. Lower it.");
        }

        if (low is > 0 and < 0.01)
        {
            throw settings.Error(BandLow, $"{BandLow} is {low} Hz, too low for a filter. Give 0.01 or more, or leave it out.");
        }

        var (band, taps) = (new PassBand(low > 0 ? low : null, high > 0 ? high : null), settings.Get(Taps));
        return kind switch
        {
            FilterKind.Butterworth => IirDesign.Butterworth(settings.Get(Order), band, rate),
            FilterKind.AutoFir => FirDesign.Automatic(band, rate),
            _ when taps % 2 == 0 && (high == 0 || settings.Get(Phase) == FilterPhase.ZeroPhase) => throw settings.Error(Taps,
                $"a high-pass or zero-phase filter needs an odd number of taps. Set {Taps} to {taps + 1}."),
            _ => FirDesign.Hamming(taps, band, rate),
        };
    }
}
