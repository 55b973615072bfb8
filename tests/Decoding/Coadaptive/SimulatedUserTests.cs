using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Decoding.Montages;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Signal;

namespace BciPipeline.Decoding.Tests.Coadaptive;

/// <summary>The noise is the same whatever the settings, so a ratio of powers shows what one setting does.</summary>
public sealed class SimulatedUserTests
{
    private static readonly UserModel Steady = new() { Effect = 0.3, Response = 0, Learning = 0, Fatigue = 0, Drift = 0 };

    [Fact]
    public void Imagery_LowersPower_UnlessTheEffectIsZero()
    {
        Assert.True(Power(Steady) < 0.95 * Power(Steady, task: Tasks.Rest));
        Assert.Equal(Power(Steady with { Effect = 0 }, task: Tasks.Rest), Power(new() { Effect = 0, Drift = 0 }));
    }

    [Fact]
    public void Feedback_MattersThroughResponseAndLearningOnly()
    {
        Assert.Equal(Power(Steady), Power(Steady, shown: Tasks.Rest));
        foreach (var model in new[] { Steady with { Response = 0.5 }, Steady with { Learning = 5 } })
        {
            Assert.True(Power(model) < 0.99 * Power(Steady));
            Assert.True(Power(model, shown: Tasks.Rest) > 1.01 * Power(Steady));
        }
    }

    [Fact]
    public void Fatigue_WeakensImagery_AndDriftChangesRestToo()
    {
        Assert.True(Power(Steady with { Fatigue = 0.99 }) > 1.01 * Power(Steady));
        Assert.Equal(Power(Steady, task: Tasks.Rest), Power(Steady with { Fatigue = 0.99 }, task: Tasks.Rest));
        Assert.NotEqual(Power(Steady, task: Tasks.Rest), Power(Steady with { Drift = 1 }, task: Tasks.Rest), 0.1);
    }

    /// <summary>At C3, over a minute of one task.</summary>
    private static double Power(UserModel model, int task = Tasks.Imagery, int shown = Tasks.Imagery)
    {
        var (user, chunk) =
            (new SimulatedUser(model, Montage.Standard(["C3"]), 128, new RandomStream(1, "user")), new SignalBlock(1, 16));
        user.BeginTrial(task, 60);
        return Enumerable.Range(0, 480).Average(_ =>
        {
            user.Emit(chunk);
            user.See(shown);
            return chunk[0].ToArray().Average(x => (double)x * x);
        });
    }
}
