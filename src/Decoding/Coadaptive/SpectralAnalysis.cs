using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>Times are in seconds from the onset of imagery, and frequencies in Hz.</summary>
/// <param name="StabilityChannels">The derivations whose spectra are ranked.</param>
/// <param name="Reference">The times whose power the maps are relative to. The maps begin with it.</param>
/// <param name="Frequencies">Those of the maps.</param>
public sealed record SpectralSettings(int[] StabilityChannels, (double Start, double End) Reference, double[] Frequencies);

/// <summary>Gathers the <see cref="Spectra"/> of a session run by run, as Cunha et al. (2021) define them.</summary>
public sealed class SpectralAnalysis
{
    // Welch's estimate over the last second, 16 times a second: five half-second segments, which lie two hops apart.
    private const double Hop = 1 / 16.0, Segment = 0.5;
    private const int Segments = 5, HopsApart = 2;

    private const double MapWindow = 1, MapStep = 0.125;

    private readonly Timeline _timeline;
    private readonly int[] _labels;
    private readonly SpectralSettings _settings;
    private readonly ChannelMixer _mixer;
    private readonly ResamplerStream? _decimator;
    private readonly int _lag;
    private readonly double _rate;
    private readonly double[] _times, _welchFrequencies;
    private readonly Matrix _fisher, _powers;
    private readonly int[] _counts;

    /// <summary>The run so far, derived and decimated.</summary>
    private readonly SignalBlock _derived;
    private int _run, _received;

    /// <param name="derivations">Derivations × channels.</param>
    public SpectralAnalysis(Timeline timeline, int[] labels, Matrix derivations, SpectralSettings settings)
    {
        (_timeline, _labels, _settings, _mixer) = (timeline, labels, settings, new(derivations));

        // Three samples to the fastest cycle lose nothing, and spare most of the work at an amplifier's rate.
        _rate = timeline.Rate / Math.Max(1, Math.Floor(timeline.Rate / (3 * settings.Frequencies.Append(36).Max())));
        var resampler = _rate < timeline.Rate ? new Resampler(timeline.Rate, _rate) : null;
        (_decimator, _lag) = (resampler?.Start(derivations.Columns), (int)(resampler?.Delay ?? 0));
        var seconds = (timeline.Trials.Max(trial => trial.End) / timeline.Rate) + MapWindow;
        _derived = new(derivations.Rows, _lag + (int)(seconds * _rate));
        _welchFrequencies = [.. Enumerable.Range(4, 12).Select(k => k / Segment).Where(frequency => frequency < _rate / 2)];
        var durations = timeline.Trials.Where((_, i) => labels[i] == Tasks.Imagery).Select(timeline.Duration).Order().ToArray();
        var first = (int)Math.Floor(settings.Reference.Start / MapStep);
        var last = (int)(Math.Max(0, durations[durations.Length / 2] - (MapWindow / 2)) / MapStep);
        _times = [.. Enumerable.Range(first, 1 + last - first).Select(step => step * MapStep)];
        _fisher = new(timeline.Runs, settings.StabilityChannels.Length * _welchFrequencies.Length);
        _powers = new(derivations.Rows * _times.Length, settings.Frequencies.Length);
        _counts = new int[_powers.Rows];
    }

    /// <summary>Takes the run's next samples. Missing ones are NaN, and the windows that hold one are left out.</summary>
    public void Add(SignalBlock chunk)
    {
        var decimated = _decimator?.Process(chunk) ?? chunk;
        var wanted = Math.Min(decimated.Samples, _derived.Samples - _received);
        _mixer.Apply(decimated.Slice(0, wanted), _derived.Slice(_received, wanted));
        _received += wanted;
    }

    public void EndRun()
    {
        var (derived, trials) = (_derived.Slice(_lag, Math.Max(0, _received - _lag)), _timeline.TrialsIn(_run, _run + 1));
        AddToMaps(derived, trials.Where(trial => _labels[trial] == Tasks.Imagery));
        RankFeatures(derived, trials, _fisher.Row(_run));
        (_run, _received) = (_run + 1, 0);
        _decimator?.Reset();
    }

    public Spectra Finish()
    {
        var (times, changes) = (_times.Length, new Matrix(_powers.Rows, _powers.Columns));
        var referenceTimes = _times.Count(time => time <= _settings.Reference.End);
        for (var first = 0; first < _powers.Rows; first += times)
        {
            for (var f = 0; f < _powers.Columns; f++)
            {
                var rows = Enumerable.Range(first, referenceTimes);
                var reference = rows.Sum(row => _powers[row, f]) / rows.Sum(row => _counts[row]);
                for (var row = first; row < first + times; row++)
                {
                    changes[row, f] = (_powers[row, f] / _counts[row] / reference) - 1;
                }
            }
        }

        return new(_fisher, _times, _settings.Frequencies, changes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToMaps(SignalBlock derived, IEnumerable<int> trials)
    {
        var (length, frequencies) = ((int)Math.Round(MapWindow * _rate), _settings.Frequencies.Length);
        int[] starts = [.. trials.SelectMany(trial => _times.Select(time =>
            (int)Math.Round(((_timeline.Trials[trial].Start / _timeline.Rate) + time - (MapWindow / 2)) * _rate)))];
        var periodogram = new Periodogram(length, _settings.Frequencies, _rate);
        var densities = new float[starts.Length * frequencies];
        for (var channel = 0; channel < derived.Channels; channel++)
        {
            periodogram.Compute(derived[channel], starts, densities);
            for (var i = 0; i < starts.Length; i++)
            {
                if (!float.IsNaN(densities[i * frequencies]))
                {
                    var row = (channel * _times.Length) + (i % _times.Length);
                    var sums = _powers.Row(row);
                    _counts[row]++;
                    for (var f = 0; f < sums.Length; f++)
                    {
                        sums[f] += densities[(i * frequencies) + f];
                    }
                }
            }
        }
    }

    private void RankFeatures(SignalBlock derived, int[] trials, Span<double> scores)
    {
        var (length, width) = ((int)Math.Round(Segment * _rate), _welchFrequencies.Length);
        int[] ends =
            [.. Enumerable.Range(0, 1 + (int)(derived.Samples / _rate / Hop)).Select(k => (int)Math.Round(k * Hop * _rate))];
        var labels = new int[ends.Length];
        Array.Fill(labels, -1);
        foreach (var trial in trials)
        {
            var (first, end) = (HopAfter(_timeline.Trials[trial].Start), HopAfter(_timeline.Trials[trial].End));
            labels.AsSpan(first..end).Fill(_labels[trial]);
        }

        // A window is the mean of its last segment and of earlier ones, so all are a sum of shifted copies.
        var lag = (Segments - 1) * HopsApart;
        var (densities, logs) = (new float[ends.Length * width], new float[Math.Max(0, ends.Length - lag) * width]);
        var periodogram = new Periodogram(length, _welchFrequencies, _rate);
        var starts = Array.ConvertAll(ends, end => end - length);
        foreach (var (i, channel) in _settings.StabilityChannels.Index())
        {
            periodogram.Compute(derived[channel], starts, densities);
            Array.Clear(logs);
            for (var segment = 0; segment < Segments && logs.Length > 0; segment++)
            {
                TensorPrimitives.Add(logs, densities.AsSpan(segment * HopsApart * width, logs.Length), logs);
            }

            TensorPrimitives.Log(logs, logs);
            FisherScores(logs, labels.AsSpan(Math.Min(lag, labels.Length)), scores.Slice(i * width, width));
        }

        int HopAfter(int sample) => Math.Min(ends.Length, (int)((sample / _timeline.Rate / Hop) + 1e-6) + 1);
    }

    /// <summary>|μ₁ − μ₀| / √(s₁² + s₀²) of each column, over the rows that are finite and have a label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FisherScores(ReadOnlySpan<float> values, ReadOnlySpan<int> labels, Span<double> scores)
    {
        var (sums, squares, counts) = (new Matrix(2, scores.Length), new Matrix(2, scores.Length), new double[2]);
        for (var row = 0; row < labels.Length; row++)
        {
            var vector = values.Slice(row * scores.Length, scores.Length);
            if (labels[row] >= 0 && float.IsFinite(vector[0]))
            {
                counts[labels[row]]++;
                for (var j = 0; j < vector.Length; j++)
                {
                    sums[labels[row], j] += vector[j];
                    squares[labels[row], j] += (double)vector[j] * vector[j];
                }
            }
        }

        for (var j = 0; j < scores.Length; j++)
        {
            var gap = (sums[1, j] / counts[1]) - (sums[0, j] / counts[0]);
            scores[j] = Math.Abs(gap) / Math.Sqrt(Variance(0, j) + Variance(1, j));
        }

        double Variance(int label, int j) =>
            (squares[label, j] - (sums[label, j] * sums[label, j] / counts[label])) / (counts[label] - 1);
    }
}
