using System.Numerics;

namespace BciPipeline.Numerics.Signal;

/// <summary>A linear, time-invariant filter. It holds no state, so threads may share it. Samples must be finite.</summary>
public interface IFilter
{
    /// <summary>
    /// The gain and phase of one causal pass at <paramref name="frequency"/>, in the unit of <paramref name="rate"/>.
    /// </summary>
    Complex Response(double frequency, double rate);

    /// <summary>Begins a causal pass. One chunk that holds a whole signal filters that signal.</summary>
    IFilterStream Start(int channels);

    /// <summary>Filters a whole signal in place and without delay. Each output then depends on later samples too.</summary>
    void ApplyZeroPhase(SignalBlock signal);
}

/// <summary>A causal pass in progress. Its output is the same to the bit however the signal is cut into chunks.</summary>
public interface IFilterStream
{
    /// <summary>Filters the next samples in place, without allocating.</summary>
    void Process(SignalBlock chunk);

    /// <summary>Forgets the past, as after a break in the signal.</summary>
    void Reset();
}
