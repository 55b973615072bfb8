using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Datasets.Simulation;
using BciPipeline.Formats;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;

namespace BciPipeline.Datasets.Pursuit;

/// <summary>Simulates one run: what the target, the eyes and the brain do, and what the electrodes make of it.</summary>
internal sealed class PursuitRun(PursuitHead head, SimulationSettings settings, string name)
{
    private const int Pause = 2, TrialSeconds = 23, EyeTrialSeconds = 8, Piece = 4096;
    private const float TargetMillimetres = 60;

    // In microvolts. The gaze is that of the bipolar EOG for one standard deviation of the target.
    private const float SourcePerEffect = 0.5f, PursuitGaze = 20, WideGaze = 150, TallGaze = 100, BlinkHeight = 250,
        AmplifierNoise = 1;

    // In seconds.
    private const double BrainLead = 0.1, GazeLag = 0.1;

    private static readonly string[] EyeTasks = ["eye_rest", "eye_horizontal", "eye_vertical", "eye_blink"];

    private readonly RandomStream _random = new(settings.Seed, name);
    private readonly int _rate = settings.Rate ?? 200;

    /// <summary>Trials of rest, of following a dot that swings at 0.5 Hz, and of blinking once a second, in turn.</summary>
    public Signals EyeRun(int trials)
    {
        var events = Trials(trials, EyeTrialSeconds, trial => EyeTasks[trial % EyeTasks.Length]);
        var (eyes, still) = (new SignalBlock(3, Length(events)), new SignalBlock(2, Length(events)));
        foreach (var (trial, (onset, _, _)) in events.Index())
        {
            var task = trial % EyeTasks.Length;
            for (var t = 0; task is 1 or 2 && t < EyeTrialSeconds * _rate; t++)
            {
                eyes[task - 1][((int)onset * _rate) + t] = (task == 1 ? WideGaze : TallGaze) * float.SinPi((float)t / _rate);
            }

            for (var second = 0; task == 3 && second < EyeTrialSeconds; second++)
            {
                AddBump(
                    eyes[2], onset + second + _random.NextUniform(0.2, 0.5), 0.3, BlinkHeight * _random.NextUniform(0.8, 1.2));
            }
        }

        return Describe(Record(eyes, new(head.Task.Rows, eyes.Samples)), still, events);
    }

    /// <summary>Trials of pursuit, with blinks, and with pops and drifts on single electrodes.</summary>
    public Signals Block(int trials)
    {
        var events = Trials(trials, TrialSeconds, _ => Classes.Pursuit);
        var (samples, seconds) = (Length(events), Length(events) / _rate);

        // The margins let the filter settle, and the brain and the eyes run ahead of the target or behind it.
        var margin = 20 * _rate;
        var path = Path(samples + (2 * margin));
        var eyes = new SignalBlock(3, samples);
        for (var axis = 0; axis < 2; axis++)
        {
            TensorPrimitives.Multiply<float>(path[axis].Slice(margin - (int)(GazeLag * _rate), samples), PursuitGaze, eyes[axis]);
        }

        for (var blink = 0; blink < seconds / 10; blink++)
        {
            AddBump(eyes[2], _random.NextUniform(0, seconds), 0.3, BlinkHeight * _random.NextUniform(0.6, 1.2));
        }

        var signal = Record(eyes, Activity(path.Slice(margin + (int)(BrainLead * _rate) - 1, samples + 2)));
        for (var fault = 0; fault < seconds / 60; fault++)
        {
            AddPop(signal[_random.NextIndex(PursuitHead.Eeg.Count)], _random.NextUniform(0, seconds), Signed(100, 300));
            AddBump(signal[_random.NextIndex(PursuitHead.Eeg.Count)], _random.NextUniform(0, seconds), 4, Signed(100, 200));
        }

        var target = path.Slice(margin, samples);
        TensorPrimitives.Multiply<float>(target[0], TargetMillimetres, target[0]);
        TensorPrimitives.Multiply<float>(target[1], TargetMillimetres, target[1]);
        return Describe(signal, target, events);
    }

    private static List<Event> Trials(int count, int seconds, Func<int, string> label) =>
        [.. Enumerable.Range(0, count).Select(trial => new Event(Pause + (trial * (seconds + Pause)), seconds, label(trial)))];

    private int Length(List<Event> events) => (int)(events[^1].Onset + events[^1].Duration + Pause) * _rate;

    private double Signed(double least, double most) => _random.NextUniform(least, most) * ((2 * _random.NextIndex(2)) - 1);

    /// <summary>Two independent noises between 0.2 and 0.4 Hz, of unit variance.</summary>
    private SignalBlock Path(int samples)
    {
        var path = new SignalBlock(2, samples);
        Waveforms.White(_random, path[0][_rate..^_rate]);
        Waveforms.White(_random, path[1][_rate..^_rate]);
        IirDesign.Butterworth(2, new(0.2, 0.4), _rate).ApplyZeroPhase(path);
        Standardise(path[0], 1);
        Standardise(path[1], 1);
        return path;
    }

    /// <summary>The sources follow the kinematics, velocity the most. The path has a sample to spare at each end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SignalBlock Activity(SignalBlock path)
    {
        var kinematics = new SignalBlock(6, path.Samples - 2);
        for (var axis = 0; axis < 2; axis++)
        {
            path[axis][1..^1].CopyTo(kinematics[2 * axis]);
            TensorPrimitives.Subtract<float>(path[axis][2..], path[axis][..^2], kinematics[(2 * axis) + 1]);
        }

        TensorPrimitives.Hypot<float>(kinematics[0], kinematics[2], kinematics[4]);
        TensorPrimitives.Hypot<float>(kinematics[1], kinematics[3], kinematics[5]);
        foreach (var (kinematic, strength) in new[] { 0.6f, 1, 0.6f, 1, 0.4f, 0.4f }.Index())
        {
            Standardise(kinematics[kinematic], strength * SourcePerEffect * (float)settings.Effect);
        }

        return kinematics;
    }

    private static void Standardise(Span<float> signal, float deviation)
    {
        TensorPrimitives.Subtract(signal, TensorPrimitives.Average<float>(signal), signal);
        TensorPrimitives.Multiply(signal, deviation * MathF.Sqrt(signal.Length) / TensorPrimitives.Norm<float>(signal), signal);
    }

    /// <summary>The background's noises are mixed in place, a piece at a time, since a block is large.</summary>
    private float[][] Record(SignalBlock eyes, SignalBlock activity)
    {
        var (channels, samples) = (head.Background.Columns, eyes.Samples);
        float[][] rows = [.. Enumerable.Range(0, channels).Select(_ => new float[samples])];

        // Claiming four times the rate carries the 1/f slope two octaves down, into the target's band.
        Array.ForEach(rows, row => Waveforms.Pink(_random, 4 * _rate, row));
        var sources = new SignalBlock([.. rows, .. Copies(eyes), .. Copies(activity)]);
        var mixer = new ChannelMixer(Matrix.Stack([head.Background, head.Eyes, head.Task]).Transposed());
        for (var start = 0; start < samples; start += Piece)
        {
            var part = sources.Slice(start, Math.Min(Piece, samples - start));
            mixer.Apply(part).CopyTo(part.Pick(Enumerable.Range(0, channels)));
        }

        var noise = new float[samples];
        foreach (var row in rows)
        {
            Waveforms.White(_random, noise);
            TensorPrimitives.MultiplyAdd<float>(noise, AmplifierNoise, row, row);
        }

        return rows;
    }

    private static IEnumerable<float[]> Copies(SignalBlock signal) =>
        Enumerable.Range(0, signal.Channels).Select(channel => signal[channel].ToArray());

    private void AddBump(Span<float> signal, double onset, double seconds, double height)
    {
        var bump = signal[(int)(onset * _rate)..];
        for (var t = 0; t < Math.Min(bump.Length, seconds * _rate); t++)
        {
            bump[t] += (float)(height * Math.Pow(double.SinPi(t / (seconds * _rate)), 2));
        }
    }

    /// <summary>A step that decays by e each second.</summary>
    private void AddPop(Span<float> signal, double onset, double height)
    {
        var pop = signal[(int)(onset * _rate)..];
        for (var t = 0; t < Math.Min(pop.Length, 10 * _rate); t++)
        {
            pop[t] += (float)(height * Math.Exp((double)-t / _rate));
        }
    }

    private Signals Describe(float[][] signal, SignalBlock target, List<Event> events) => new(
        [.. PursuitHead.Eeg, .. PursuitHead.Eog, "target_x", "target_y"],
        _rate,
        [.. signal, .. Copies(target)],
        events)
    { IsSimulated = true };
}
