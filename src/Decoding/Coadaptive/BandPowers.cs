using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>
/// The features of Cunha et al. (2021): for each band and derivation, ln of the mean square over the last window, filtered
/// forwards and backwards. The backward pass starts at the present, which lowers the power near it; so training must use the
/// very vectors that were computed live, and no others.
/// </summary>
/// <param name="derivations">Derivations × channels, such as Laplacians.</param>
/// <param name="window">In samples.</param>
public sealed class BandPowers(Matrix derivations, IReadOnlyList<IirFilter> bands, int window)
{
    /// <summary>In µV². No living head is this quiet, but an unplugged amplifier is.</summary>
    private const double Silence = 1e-12;

    private readonly ChannelMixer _mixer = new(derivations);
    private readonly SignalBuffer _derived = new(derivations.Rows);
    private readonly StretchFinder _stretches = new();
    private readonly TrailingPower[] _powers = [.. bands.Select(band => new TrailingPower(band, derivations.Rows, window))];

    public int Count => bands.Count * derivations.Rows;

    public void Add(SignalBlock chunk)
    {
        var derived = _derived.Take(chunk.Samples);
        _mixer.Apply(chunk, derived);
        foreach (var stretch in _stretches.Find(derived))
        {
            foreach (var power in _powers)
            {
                if (stretch.IsMissing)
                {
                    power.Reset();
                }
                else
                {
                    power.Add(derived.Slice(stretch.Start, stretch.Samples));
                }
            }
        }
    }

    /// <summary>Writes bands × derivations. All are NaN until a whole window has arrived, and while the signal is flat.</summary>
    public void Read(Span<double> features)
    {
        features.Clear();
        for (var band = 0; band < _powers.Length && _powers[band].IsFull; band++)
        {
            _powers[band].Read(features.Slice(band * derivations.Rows, derivations.Rows));
        }

        foreach (ref var feature in features)
        {
            if (!(feature > Silence))
            {
                features.Fill(double.NaN);
                return;
            }

            feature = Math.Log(feature);
        }
    }

    /// <summary>Starts afresh, as for a new run.</summary>
    public void Reset() => Array.ForEach(_powers, power => power.Reset());

    /// <summary>Feeds a recorded run tick by tick, and fills the rows of its trials' ticks.</summary>
    public void ReadRun(SignalBlock signal, IEnumerable<TimedTrial> trials, Matrix features)
    {
        Reset();
        var received = 0;
        foreach (var (tick, end) in trials.SelectMany(trial => trial.Ticks.Zip(trial.TickEnds)))
        {
            Add(signal.Slice(received, end - received));
            Read(features.Row(tick));
            received = end;
        }
    }
}
