using System.Diagnostics;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Benchmarks;

/// <summary>The protocol of Cunha et al. (2021): 20 users, 5 runs, 40 pairs of trials, 15 channels at 512 Hz.</summary>
internal sealed class CoadaptiveBenchmark : IBenchmark
{
    private const double Step = 0.125, SignalSeconds = 20 * 5 * 40 * (7.5 + 7);

    public IEnumerable<Row> Run(Bench bench)
    {
        var sessions = Enumerable.Range(0, 7).Select(_ => Retrainings()).ToList();
        var slowest = sessions[0].Select((_, fit) => Descriptive.Median([.. sessions.Select(each => each[fit])])).Max();
        yield return Row.Relative("the slowest of 24 retrainings, against a decision's interval", slowest, Step, atMost: 0.05);

        const string protocol = "coadaptive protocol, 20 simulated users";
        var (one, four) = (Bench.Study("coadaptive-simulated", "--methods", "Coadaptive"), Bench.Study("coadaptive-simulated"));
        yield return Row.Faster($"{protocol}, from simulation to report, against real time", one.Seconds, SignalSeconds, 2000);
        yield return Row.Memory(protocol, one.PeakMegabytes, atMost: 500);
        yield return Row.Faster($"{protocol}, played under 4 schedules", four.Seconds, 4 * SignalSeconds, 2000);
        yield return Row.Memory($"{protocol}, 4 schedules", four.PeakMegabytes, atMost: 500);
        var recorded = Bench.Study("coadaptive", "--data", Bench.RealCohort);
        yield return new("coadaptive study, 4 schedules, 16 real subjects", Row.Time(recorded.Seconds));
    }

    /// <summary>For each retraining of a session, the seconds until the player is asked for the next vector.</summary>
    private static double[] Retrainings()
    {
        var run = Enumerable.Range(0, 80).Select(trial => (56 * trial, 56 * (trial + 1)));
        var timeline = new Timeline(8, Step, [.. Enumerable.Repeat(run, 5)]);
        var classifier = (IInductiveClassifier)Schedule.Decoders[0].Method;
        var decoder = new FeedbackDecoder(new(), classifier, Examples.Labelled(new Matrix(0, 9), []), Step);
        var player = new WaitingPlayer();
        Session.Play(timeline, [.. timeline.Trials.Select((_, i) => i % 2)], player, decoder, new(), new(0, "sham"));
        return [.. decoder.Fits.Select(ended => player.Waits[timeline.Trials[ended].FirstTick])];
    }

    private sealed class WaitingPlayer : IPlayer
    {
        private readonly RandomStream _random = new(0, "features");
        private readonly double[] _vector = new double[9];
        private readonly Stopwatch _waiting = new();

        public List<double> Waits { get; } = [];

        public ReadOnlySpan<double> Next()
        {
            Waits.Add(_waiting.Elapsed.TotalSeconds);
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
