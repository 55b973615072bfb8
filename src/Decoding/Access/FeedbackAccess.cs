using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding;

/// <summary>A trial that is over, and whose label may therefore be known.</summary>
/// <param name="Vectors">Its feature vectors, one a row.</param>
/// <param name="Times">The seconds from its onset to each of them.</param>
/// <param name="Duration">In seconds.</param>
public sealed record EndedTrial(Matrix Vectors, IReadOnlyList<double> Times, int Label, double Duration);

/// <summary>
/// What a decoder may see under <see cref="Access.Feedback"/>: the newest vector, and the trials that have ended. It grows as a
/// session goes on, and never holds a later vector or the label of the trial under way.
/// </summary>
public sealed class FeedbackAccess(int features)
{
    private readonly double[] _newest = new double[features];
    private readonly List<double> _vectors = [], _times = [];
    private readonly List<EndedTrial> _trials = [];

    public ReadOnlySpan<double> Newest => _newest;

    public IReadOnlyList<EndedTrial> Trials => _trials;

    /// <summary>How many runs have ended.</summary>
    public int Runs { get; private set; }

    /// <param name="time">Seconds since the trial's onset.</param>
    internal void Add(ReadOnlySpan<double> vector, double time)
    {
        vector.CopyTo(_newest);
        _vectors.AddRange(vector);
        _times.Add(time);
    }

    /// <param name="runs">How many runs have ended with it.</param>
    internal void EndTrial(int label, double duration, int runs)
    {
        _trials.Add(new(new(_times.Count, features, [.. _vectors]), [.. _times], label, duration));
        _vectors.Clear();
        _times.Clear();
        Runs = runs;
    }
}
