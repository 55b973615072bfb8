using System.Numerics.Tensors;
using BciPipeline.Numerics;

namespace BciPipeline.Datasets.Simulation;

/// <summary>The electrodes on one person on one day, summing what reaches them from each source.</summary>
internal sealed class SimulatedCap
{
    // Spreads between people. A session adds this share of each on top.
    private const double GainSpread = 0.2, StrengthSpread = 0.3, PatternSpread = 0.06, SessionShare = 0.4;

    private readonly RandomStream _person, _day;
    private readonly ScalpPoint[] _electrodes;
    private readonly double[] _gains;

    public SimulatedCap(IReadOnlyList<string> labels, int samples, RandomStream person, RandomStream day)
    {
        (_person, _day) = (person, day);
        _electrodes = [.. labels.Select(ScalpPoint.Of)];
        var overall = Deviation(StrengthSpread);
        _gains = [.. labels.Select(_ => Math.Exp(overall + Deviation(GainSpread)))];
        Microvolts = [.. labels.Select(_ => new float[samples])];
    }

    public float[][] Microvolts { get; }

    /// <summary>Adds a source of unit variance, whose place lies about <paramref name="scatter"/> from the usual one.</summary>
    public void Add(float[] source, ScalpPoint usualPlace, double scatter, double width, double microvolts)
    {
        var place = usualPlace.Shifted(_person, scatter).Shifted(_day, 0.1);
        var strength = microvolts * Math.Exp(Deviation(StrengthSpread));
        for (var channel = 0; channel < _electrodes.Length; channel++)
        {
            var weight = strength * _gains[channel] * place.Reach(_electrodes[channel], width) * (1 + Deviation(PatternSpread));
            TensorPrimitives.MultiplyAdd(source, (float)weight, Microvolts[channel], Microvolts[channel]);
        }
    }

    public void AddSensorNoise(RandomStream random, double microvolts)
    {
        var noise = new float[Microvolts[0].Length];
        for (var channel = 0; channel < _electrodes.Length; channel++)
        {
            Waveforms.White(random, noise);
            TensorPrimitives.MultiplyAdd(noise, (float)(microvolts * _gains[channel]), Microvolts[channel], Microvolts[channel]);
        }
    }

    private double Deviation(double spread) => spread * (_person.NextNormal() + (SessionShare * _day.NextNormal()));
}
