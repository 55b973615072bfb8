using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>Whoever sits in front of the game.</summary>
public interface IPlayer
{
    /// <summary>The feature vector at the next tick of the session.</summary>
    ReadOnlySpan<double> Next();

    /// <summary>Shows what the game made of that tick: a task, or null for nothing.</summary>
    void See(int? decision);
}

/// <summary>A recording, which feedback cannot change.</summary>
public sealed class RecordedPlayer(Matrix features) : IPlayer
{
    private int _tick;

    public ReadOnlySpan<double> Next() => features.Row(_tick++);

    public void See(int? decision)
    {
    }
}

/// <summary>What happened in a session.</summary>
/// <param name="LogOdds">Of imagery, at each tick; NaN where the decoder gave none.</param>
/// <param name="Hits">The ticks at which the hammer struck.</param>
/// <param name="Stars">Collected in each trial, under sham feedback too.</param>
/// <param name="Ceiling">What a player who is always right would collect in each trial.</param>
/// <param name="Fits">For each time that the decoder learnt, how many trials had ended.</param>
public sealed record Session(float[] LogOdds, int[] Hits, int[] Stars, int[] Ceiling, int[] Fits)
{
    /// <summary>
    /// Leads a player through the trials. The game knows each trial's class, as it shows the ghost; the decoder hears it
    /// afterwards. Sham feedback is right or wrong for a whole trial, since no hit would survive a draw at every tick.
    /// </summary>
    public static Session Play(
        Timeline timeline, int[] labels, IPlayer player, FeedbackDecoder decoder, GameRules rules, RandomStream sham,
        CancellationToken cancellation = default)
    {
        var (logOdds, stars, ceiling) = (new float[timeline.Ticks], new int[labels.Length], new int[labels.Length]);
        var (hits, threshold) = (new List<int>(), Math.Log(rules.Threshold / (1 - rules.Threshold)));
        var access = new FeedbackAccess(decoder.Features);
        for (var run = 0; run < timeline.Runs; run++)
        {
            var (game, perfect) = (new Game(rules, timeline.Step), new Game(rules, timeline.Step));
            foreach (var index in timeline.TrialsIn(run, run + 1))
            {
                cancellation.ThrowIfCancellationRequested();
                var (trial, label) = (timeline.Trials[index], labels[index]);
                var pretended = sham.NextUniform() < rules.ShamAccuracy ? label : 1 - label;
                var before = (Own: game.Score, Perfect: perfect.Score);
                game.BeginTrial(label);
                perfect.BeginTrial(label);
                foreach (var (tick, time) in trial.Ticks.Zip(timeline.Times(trial)))
                {
                    access.Add(player.Next(), time);
                    var (odds, isMissing) = (decoder.Decide(access), double.IsNaN(access.Newest[0]));
                    var decoded = odds > threshold ? Tasks.Imagery : Tasks.Rest;
                    int? decision = isMissing ? null : decoder.IsReady ? decoded : pretended;
                    logOdds[tick] = (float)odds;
                    perfect.Tick(isMissing ? null : label);
                    player.See(decision);
                    if (game.Tick(decision) == Hammer.Hitting)
                    {
                        hits.Add(tick);
                    }
                }

                (stars[index], ceiling[index]) = (game.Score - before.Own, perfect.Score - before.Perfect);
                var endedRuns = index + 1 < labels.Length ? timeline.Trials[index + 1].Run : timeline.Runs;
                access.EndTrial(label, timeline.Duration(trial), endedRuns);
                decoder.Review(access);
            }
        }

        return new(logOdds, [.. hits], stars, ceiling, [.. decoder.Fits]);
    }
}
