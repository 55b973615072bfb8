using System.Diagnostics;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Benchmarks;

/// <summary>The protocol of Cunha et al. (2021): 20 users, 5 runs, 40 pairs of trials, 15 channels at 512 Hz.</summary>
internal sealed class CoadaptiveBenchmark : IBenchmark
{
    private const double Step = 0.125, SignalSeconds = 20 * 5 * 40 * (7.5 + 7);

    public IEnumerable<Row> Run(Bench bench)
    {
        yield return Row.Relative(
            "the slowest retraining of a session, against the time between decisions",
            Bench.Median(5, SlowestPause), Step, atMost: 0.05);

        const string protocol = "coadaptive protocol, 20 simulated users";
        var (one, four) = (Bench.Study("coadaptive-simulated", "--methods", "Coadaptive"), Bench.Study("coadaptive-simulated"));
        yield return Row.Faster($"{protocol}, from simulation to report, against real time", one.Seconds, SignalSeconds, 2000);
        yield return Row.Memory(protocol, one.PeakMegabytes, atMost: 500);
        yield return Row.Faster($"{protocol}, played under 4 schedules", four.Seconds, 4 * SignalSeconds, 2000);
        yield return Row.Memory($"{protocol}, 4 schedules", four.PeakMegabytes, atMost: 500);
        var recorded = Bench.Study("coadaptive", "--data", Bench.RealCohort);
        yield return new("coadaptive study, 4 schedules, 16 real subjects", Row.Time(recorded.Seconds));
    }

    /// <summary>The longest that a player waits to be asked for the next vector, which includes all of a retraining.</summary>
    private static double SlowestPause()
    {
        var run = Enumerable.Range(0, 80).Select(trial => (56 * trial, 56 * (trial + 1)));
        var timeline = new Timeline(8, Step, [.. Enumerable.Repeat(run, 5)]);
        var classifier = (IInductiveClassifier)Schedule.Decoders[0].Method;
        var decoder = new FeedbackDecoder(new(), classifier, Examples.Labelled(new Matrix(0, 9), []), Step);
        var player = new WaitingPlayer();
        Session.Play(timeline, [.. timeline.Trials.Select((_, i) => i % 2)], player, decoder, new(), new(0, "sham"));
        return player.LongestWait.TotalSeconds;
    }

    private sealed class WaitingPlayer : IPlayer
    {
        private readonly RandomStream _random = new(0, "features");
        private readonly double[] _vector = new double[9];
        private readonly Stopwatch _waiting = new();

        public TimeSpan LongestWait { get; private set; }

        public ReadOnlySpan<double> Next()
        {
            LongestWait = _waiting.Elapsed > LongestWait ? _waiting.Elapsed : LongestWait;
            foreach (ref var feature in _vector.AsSpan())
            {
                feature = _random.NextNormal();
            }

            _waiting.Restart();
            return _vector;
        }

        public void See(int? decision)
        {
        }
    }
}
