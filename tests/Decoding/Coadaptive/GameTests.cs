using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Numerics;

namespace BciPipeline.Decoding.Tests.Coadaptive;

public sealed class GameTests
{
    private readonly RandomStream _random = new(0, "game");

    [Fact]
    public void PerfectAlwaysImageryAndAlwaysRest_ScoreAsInThePaper() =>
        Assert.Equal((280, 80, 0), (Run((task, _) => task), Run((_, _) => Tasks.Imagery), Run((_, _) => Tasks.Rest)));

    [Theory]
    [InlineData(8, 280)]
    [InlineData(9, 240)]
    public void LatePlayer_LosesTheThirdHitAfterASecond(int ticks, int stars) =>
        Assert.Equal(stars, Run((task, tick) => tick < ticks ? 1 - task : task));

    [Fact]
    public void RandomPlayerWhoPersists_ScoresAboutThePapersEstimate()
    {
        var last = 0;
        Assert.InRange(
            Enumerable.Range(0, 100).Average(_ => Run((_, _) => last = _random.NextUniform() < 0.9 ? last : 1 - last)), 58, 72);
    }

    [Fact]
    public void Hammer_ChargesThenHits_AndALapseStartsItAnew()
    {
        var game = new Game(new(), Sessions.Step);
        game.BeginTrial(Tasks.Rest);
        Assert.All(Enumerable.Range(0, 20), _ => Assert.Equal(Hammer.Resting, game.Tick(Tasks.Rest)));
        Assert.Equal(0.5, game.Energy);
        game.BeginTrial(Tasks.Imagery);
        int?[] decisions = [1, 1, 1, null, .. Enumerable.Repeat<int?>(1, 16)];
        Assert.Equal("RRCRRRCCCCCCCCCCCCCH", string.Concat(decisions.Select(decision => $"{game.Tick(decision)}"[0])));
        Assert.Equal((2, 0.2), (game.Score, game.Energy));
        game.BeginTrial(Tasks.Rest);
        Assert.Equal(0, game.Energy);
    }

    [Fact]
    public void Ceiling_FollowsFromTheTrialLengths()
    {
        // 33 ticks of rest recover four stars, and 33 of imagery allow two hits.
        var timeline = new Timeline(160, Sessions.Step, [Enumerable.Range(0, 30).Select(i => (i * 660, (i + 1) * 660))]);
        Assert.Equal(
            15 * (4 + 1), Sessions.Play(timeline, Sessions.Features(timeline, 0), Sessions.Decoder(new())).Ceiling.Sum());
    }

    [Fact]
    public void ShamFeedback_IsRightInItsShareOfWholeTrials()
    {
        var timeline = Sessions.Timeline(runs: 1, trials: 800);
        var session = Sessions.Play(timeline, Sessions.Features(timeline, 0), Sessions.Decoder(new() { Calibration = 1000 }));
        var hitsPerTrial = session.Hits.CountBy(tick => tick / Sessions.TicksPerTrial).ToList();
        Assert.All(hitsPerTrial, trial => Assert.Equal(3, trial.Value));
        Assert.Equal(0.75, hitsPerTrial.Count / 400.0, 0.06);
    }

    private int Run(Func<int, int, int> decide)
    {
        var game = new Game(new(), Sessions.Step);
        for (var trial = 0; trial < 80; trial++)
        {
            var (task, ticks) = (trial % 2, 56 + (trial % 2 == Tasks.Rest ? _random.NextIndex(9) : 0));
            game.BeginTrial(task);
            for (var tick = 0; tick < ticks; tick++)
            {
                game.Tick(decide(task, tick));
            }
        }

        return game.Score;
    }
}
