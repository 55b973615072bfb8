using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Formats;
using BciPipeline.Numerics;

namespace BciPipeline.Datasets.Simulation;

/// <summary>
/// Motor imagery EEG of one made-up person: x = G·(A·s + noise). The sources s are mu and beta rhythms over the motor
/// areas, which lose amplitude while their limb is imagined (Pfurtscheller and Lopes da Silva 1999), occipital alpha, and
/// 1/f background. Their patterns A and the electrode gains G differ by person and drift by session.
/// </summary>
internal sealed class SimulatedUser(SimulationSettings settings, int subject)
{
    private const int RestSeconds = 4;
    private const int ImagerySeconds = 4;
    private const int TailSeconds = 2;
    private const int BackgroundSources = 14;

    // Every fifth user has no usable signal, near the 15 to 30% that Vidaurre and Blankertz (2010) report.
    private const int UnableEvery = 5;

    private static readonly (ScalpPoint Place, string[] Tasks)[] MotorAreas =
    [
        (new(2, 0), [Classes.LeftHand, Classes.BothHands]),
        (new(-2, 0), [Classes.RightHand, Classes.BothHands]),
        (new(0, 0), [Classes.Feet]),
        (new(3.5, 0.5), [Classes.Tongue]),
        (new(-3.5, 0.5), [Classes.Tongue]),
    ];

    /// <summary>A run whose events are named by their tasks: a rest, then an imagery, for each trial.</summary>
    public Signals Record(IReadOnlyList<string> labels, int rate, int session, int run, IReadOnlyList<string> tasks)
    {
        // The first two restart for every run, so that each run meets the same head and the same cap.
        var person = new RandomStream(settings.Seed, $"simulate/{subject}");
        var day = new RandomStream(settings.Seed, $"simulate/{subject}/{session}");
        var moment = new RandomStream(settings.Seed, $"simulate/{subject}/{session}/{run}");

        var events = Schedule(tasks, moment);
        var samples = ((settings.Trials * (RestSeconds + ImagerySeconds)) + TailSeconds) * rate;
        var effect = subject % UnableEvery == 0 ? 0 : Math.Min(1, settings.Effect * person.NextUniform(0.7, 1.3));
        var (mu, beta) = (person.NextUniform(9.5, 12.5), person.NextUniform(18, 24));
        var (source, second) = (new float[samples], new float[samples]);
        var scalp = new SimulatedCap(labels, samples, person, day);

        foreach (var (place, own) in MotorAreas)
        {
            Waveforms.Rhythm(moment, rate, mu, bandwidth: 2, source);
            Waveforms.Rhythm(moment, rate, beta, bandwidth: 5, second);
            TensorPrimitives.MultiplyAdd(second, 0.6f, source, source);
            Modulate(source, rate, events, task => own.Contains(task) ? 1 - effect : 1, moment);
            scalp.Add(source, place, scatter: 0.35, width: 1.3, microvolts: 6);
        }

        Waveforms.Rhythm(moment, rate, mu - 0.5, bandwidth: 1.5, source);
        Modulate(source, rate, events, _ => 1, moment);
        scalp.Add(source, new(0, -3.5), scatter: 0.5, width: 2.5, microvolts: 10);

        for (var i = 0; i < BackgroundSources; i++)
        {
            Waveforms.Pink(moment, rate, source);
            scalp.Add(source, new(0, 0), scatter: 2.2, width: 1.6, microvolts: 10);
        }

        scalp.AddSensorNoise(moment, microvolts: 1.5 * Math.Sqrt(rate / 160.0));
        return new(labels, rate, scalp.Microvolts, events) { IsSimulated = true };
    }

    private List<Event> Schedule(IReadOnlyList<string> tasks, RandomStream random)
    {
        var events = new List<Event>();
        foreach (var draw in random.Permutation(settings.Trials))
        {
            var start = events.Count / 2 * (RestSeconds + ImagerySeconds);
            events.Add(new(start, RestSeconds, Classes.Rest));
            events.Add(new(start + RestSeconds, ImagerySeconds, tasks[draw % tasks.Count]));
        }

        return events;
    }

    /// <summary>Eases a rhythm to each period's level, which also varies by itself from one period to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Modulate(float[] rhythm, int rate, List<Event> periods, Func<string, double> level, RandomStream random)
    {
        const double easingSeconds = 0.2, variability = 0.15;
        var (amplitude, easing) = (1f, (float)(1 / (easingSeconds * rate)));
        foreach (var period in periods)
        {
            var target = (float)(level(period.Label) * Math.Exp(variability * random.NextNormal()));
            foreach (ref var sample in rhythm.AsSpan((int)period.Onset * rate, (int)period.Duration * rate))
            {
                amplitude += easing * (target - amplitude);
                sample *= amplitude;
            }
        }
    }
}
