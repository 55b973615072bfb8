using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Decoding.Montages;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>
/// EEG made chunk by chunk, x = A·diag(g)·s. The sources s are filtered noise: a mu and a beta rhythm near each of C3, Cz and C4,
/// and slow background beneath every electrode. Their patterns A fall off with distance, and their gains g wander.
/// </summary>
internal sealed class SimulatedHead
{
    private const int Areas = 3, Rhythms = 2 * Areas;

    /// <summary>How much of the depth each area takes, when the right hand is imagined.</summary>
    private static readonly (string Site, double Share)[] MotorAreas = [("C3", 1), ("Cz", 0.3), ("C4", 0.6)];

    private readonly RandomStream _random;
    private readonly ChannelMixer _mixer;
    private readonly SignalBuffer _sources;
    private readonly (IFilterStream Filter, int[] Sources)[] _colours;
    private readonly double[] _logGains;
    private readonly float _noiseScale;

    public SimulatedHead(Montage cap, double rate, RandomStream random)
    {
        var count = Rhythms + cap.Names.Count;
        (_random, _sources, _logGains) = (random, new(count), new double[count]);
        var (mu, beta, size) = (random.NextUniform(10.5, 12.5), random.NextUniform(18, 26), Math.Exp(0.3 * random.NextNormal()));
        int[] background = [.. Enumerable.Range(Rhythms, cap.Names.Count)];
        _colours =
        [
            (IirDesign.Butterworth(2, new(mu - 1, mu + 1), rate).Start(Areas), [0, 1, 2]),
            (IirDesign.Butterworth(2, new(beta - 3, beta + 3), rate).Start(Areas), [3, 4, 5]),
            (IirDesign.Butterworth(1, PassBand.Below(6), rate).Start(background.Length), background),
        ];

        // Uniform 16-bit numbers times this have a density of 1 per hertz, whatever the rate.
        _noiseScale = (float)(Math.Sqrt(3 * rate / 2) / 32768);
        var patterns = new Matrix(cap.Names.Count, count);
        var places = Array.ConvertAll(MotorAreas, area => Near(TenFiveSystem.Find(area.Site)!.Value));
        for (var source = 0; source < count; source++)
        {
            var (place, microvolts) = source < Rhythms
                ? (places[source % Areas], source < Areas ? 4 : 1.6)
                : (cap.Positions[source - Rhythms], 2);
            var strength = size * microvolts * Math.Exp(0.2 * random.NextNormal());
            for (var channel = 0; channel < patterns.Rows; channel++)
            {
                patterns[channel, source] = strength / (1 + Math.Pow(place.AngleTo(cap.Positions[channel]) / 0.3, 2));
            }
        }

        _mixer = new(patterns);
    }

    /// <summary>Lets each source's log gain take a step of the given standard deviation.</summary>
    public void Wander(double deviation)
    {
        foreach (ref var gain in _logGains.AsSpan())
        {
            gain += deviation * _random.NextNormal();
        }
    }

    /// <summary>Fills the next samples, with the rhythms desynchronised to <paramref name="depth"/>.</summary>
    public void Emit(double depth, SignalBlock destination)
    {
        var sources = _sources.Take(destination.Samples);
        for (var source = 0; source < sources.Channels; source++)
        {
            FillWithNoise(sources[source]);
        }

        foreach (var (filter, members) in _colours)
        {
            filter.Process(sources.Pick(members));
        }

        for (var source = 0; source < sources.Channels; source++)
        {
            var loss = source < Rhythms ? depth * MotorAreas[source % Areas].Share : 0;
            TensorPrimitives.Multiply(sources[source], (float)Math.Exp(_logGains[source] - loss), sources[source]);
        }

        _mixer.Apply(sources, destination);
    }

    private ScalpPosition Near(ScalpPosition site) =>
        ScalpPosition.Towards(site.X + (0.07 * _random.NextNormal()), site.Y + (0.07 * _random.NextNormal()), site.Z);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillWithNoise(Span<float> destination)
    {
        ulong bits = 0;
        for (var n = 0; n < destination.Length; n++, bits >>= 16)
        {
            bits = (n & 3) == 0 ? _random.NextBits() : bits;
            destination[n] = (short)bits * _noiseScale;
        }
    }
}
