using System.Runtime.CompilerServices;
using BciPipeline.Numerics;

namespace BciPipeline.Datasets.Simulation;

/// <summary>Random processes with a variance near 1. They filter uniform noise, which is cheap and ends up Gaussian.</summary>
internal static class Waveforms
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void White(RandomStream random, Span<float> destination)
    {
        // Each draw gives four 16-bit samples.
        const float scale = 1.7320508f / 32768;
        ulong bits = 0;
        for (var i = 0; i < destination.Length; i++, bits >>= 16)
        {
            bits = i % 4 == 0 ? random.NextBits() : bits;
            destination[i] = (short)bits * scale;
        }
    }

    /// <summary>Power falling as 1/f from 0.5 to 50 Hz: the sum of three low-passes whose corners are 6 times apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pink(RandomStream random, double rate, Span<float> destination)
    {
        White(random, destination);
        (float Pole, float Gain) LowPass(double corner)
        {
            var pole = Math.Exp(-2 * Math.PI * corner / rate);
            return ((float)pole, (float)(0.4 * Math.Sqrt(1 - (pole * pole))));
        }

        var (slow, middle, fast) = (LowPass(0.8), LowPass(5), LowPass(30));
        float x = 0, y = 0, z = 0;
        foreach (ref var sample in destination)
        {
            x = (slow.Pole * x) + (slow.Gain * sample);
            y = (middle.Pole * y) + (middle.Gain * sample);
            z = (fast.Pole * z) + (fast.Gain * sample);
            sample = x + y + z;
        }
    }

    /// <summary>A resonance, x[t] = a·x[t−1] + b·x[t−2] + noise, with its peak and bandwidth in hertz.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rhythm(RandomStream random, double rate, double peak, double bandwidth, Span<float> destination)
    {
        White(random, destination);
        var radius = Math.Exp(-Math.PI * bandwidth / rate);
        var (a, b) = (2 * radius * Math.Cos(2 * Math.PI * peak / rate), -radius * radius);
        var gain = Math.Sqrt((1 + b) * (((1 - b) * (1 - b)) - (a * a)) / (1 - b));
        double last = 0, beforeLast = 0;
        foreach (ref var sample in destination)
        {
            (last, beforeLast) = ((a * last) + (b * beforeLast) + (gain * sample), last);
            sample = (float)last;
        }
    }
}
