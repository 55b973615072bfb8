using BciPipeline.Common;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;
using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Decoding.Artifacts;

/// <summary>What a trial of an eye run asks the eyes to do.</summary>
public enum EyeTask
{
    Rest,
    Horizontal,
    Vertical,
    Blink,
}

/// <param name="Signal">EEG and EOG in microvolts, high-passed, without missing samples.</param>
public sealed record EyeTrial(EyeTask Task, SignalBlock Signal);

/// <summary>
/// The samples of an eye run (samples × channels) by what the eyes did, judged from the EOG as in Kobler et al. (2020).
/// </summary>
public sealed record EyeSamples(Matrix Right, Matrix Left, Matrix Up, Matrix Down, Matrix Blink, Matrix Rest)
{
    // In microvolts.
    private const double Gaze = 10, BlinkHeight = 75, Stray = 100, StrayAmidVertical = 150;

    /// <summary>
    /// The horizontal and the vertical EOG are the differences between two of <paramref name="candidates"/> that best tell the
    /// horizontal trials from the vertical ones. Which side is called right does not matter to the correction.
    /// </summary>
    /// <exception cref="InputException">The eyes never did what one kind of trial asks.</exception>
    public static EyeSamples Label(IReadOnlyList<EyeTrial> trials, IReadOnlyList<int> candidates, double rate)
    {
        var smoothing = IirDesign.Butterworth(2, PassBand.Below(5), rate);
        var smooth = trials.Select(trial => trial with { Signal = trial.Signal.Pick(candidates).Copy() }).ToList();
        smooth.ForEach(trial => smoothing.ApplyZeroPhase(trial.Signal));
        var contrast = Power(smooth, EyeTask.Horizontal) - Power(smooth, EyeTask.Vertical);
        var (across, upward) = (BestPair(contrast), BestPair(-1 * contrast));
        double[] lids =
            [.. smooth.Where(trial => trial.Task == EyeTask.Blink).SelectMany(trial => Difference(trial.Signal, upward))];
        var skew = Descriptive.Quantile(lids, 0.99) + Descriptive.Quantile(lids, 0.01) - (2 * Descriptive.Median(lids));
        upward = skew < 0 ? (upward.Minus, upward.Plus) : upward;

        var labelled = trials.Zip(smooth, (trial, eog) =>
        {
            var (h, v) = (Difference(eog.Signal, across), Difference(eog.Signal, upward));
            return (trial, Horizontal: h, Vertical: v, Spoilt: Spoilt(trial.Task, h, v, rate));
        }).ToList();
        Matrix Take(EyeTask task, string what, double seconds, Func<double[], double[], bool[]> mark) => Rows(what, labelled
            .Where(each => each.trial.Task == task)
            .Select(each => (each.trial.Signal, Lasting(mark(each.Horizontal, each.Vertical), each.Spoilt, seconds * rate))));

        const string Sideways = "a look to each side of 10 µV", Upright = "a look up and down of 10 µV";
        return new(
            Take(EyeTask.Horizontal, Sideways, 0.2, (h, _) => Array.ConvertAll(h, value => value > Gaze)),
            Take(EyeTask.Horizontal, Sideways, 0.2, (h, _) => Array.ConvertAll(h, value => value < -Gaze)),
            Take(EyeTask.Vertical, Upright, 0.2, (_, v) => Array.ConvertAll(v, value => value > Gaze)),
            Take(EyeTask.Vertical, Upright, 0.2, (_, v) => Array.ConvertAll(v, value => value < -Gaze)),
            Take(EyeTask.Blink, "a blink of 75 µV", 0.1, (_, v) => Near(v, value => value > BlinkHeight, 0.025 * rate)),
            Take(EyeTask.Rest, "rest without eye movements", 0.25, (h, _) => Array.ConvertAll(h, _ => true)));
    }

    /// <summary>Marks blinks and shifts of gaze that the trial did not ask for.</summary>
    private static bool[] Spoilt(EyeTask task, double[] horizontal, double[] vertical, double rate)
    {
        var limit = task switch { EyeTask.Blink => double.PositiveInfinity, EyeTask.Vertical => StrayAmidVertical, _ => Stray };
        var spoilt = Near(vertical, value => Math.Abs(value) > limit, 0.75 * rate);
        for (var t = 0; t < spoilt.Length && task != EyeTask.Horizontal; t++)
        {
            spoilt[t] |= Math.Abs(horizontal[t]) > Stray;
        }

        return spoilt;
    }

    private static bool[] Near(double[] signal, Func<double, bool> test, double samples)
    {
        var (near, reach) = (new bool[signal.Length], (int)Math.Round(samples));
        for (var t = 0; t < signal.Length; t++)
        {
            if (test(signal[t]))
            {
                near.AsSpan(Math.Max(0, t - reach)..Math.Min(signal.Length, t + reach + 1)).Fill(true);
            }
        }

        return near;
    }

    /// <summary>The samples that lie in long enough stretches of marked and unspoilt ones.</summary>
    private static List<int> Lasting(bool[] marked, bool[] spoilt, double samples)
    {
        List<int> kept = [];
        for (int t = 0, start = 0; t <= marked.Length; t++)
        {
            if (t == marked.Length || !marked[t] || spoilt[t])
            {
                kept.AddRange(Enumerable.Range(start, t - start >= samples ? t - start : 0));
                start = t + 1;
            }
        }

        return kept;
    }

    private static Matrix Rows(string what, IEnumerable<(SignalBlock Signal, List<int> Times)> parts)
    {
        var blocks = parts.Select(part =>
        {
            var rows = new Matrix(part.Times.Count, part.Signal.Channels);
            for (var channel = 0; channel < rows.Columns; channel++)
            {
                var signal = part.Signal[channel];
                for (var row = 0; row < rows.Rows; row++)
                {
                    rows[row, channel] = signal[part.Times[row]];
                }
            }

            return rows;
        }).ToList();
        return blocks.Sum(block => block.Rows) >= 2
            ? Matrix.Stack(blocks)
            : throw new InputException($"its EOG never shows {what}.");
    }

    private static Matrix Power(List<EyeTrial> trials, EyeTask task) => ShrunkCovariance.Of(Rows(
        $"a {task.ToString().ToLowerInvariant()} trial",
        trials.Where(trial => trial.Task == task)
            .Select(trial => (trial.Signal, Enumerable.Range(0, trial.Signal.Samples).ToList()))));

    private static (int Plus, int Minus) BestPair(Matrix power) => Enumerable.Range(0, power.Rows)
        .SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)))
        .MaxBy(pair => power[pair.i, pair.i] + power[pair.j, pair.j] - (2 * power[pair.i, pair.j]));

    private static double[] Difference(SignalBlock signal, (int Plus, int Minus) pair) =>
        [.. Enumerable.Range(0, signal.Samples).Select(t => (double)signal[pair.Plus][t] - signal[pair.Minus][t])];
}
