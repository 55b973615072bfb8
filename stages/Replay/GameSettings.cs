using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Replay;

/// <summary>The keys under <c>replay.game</c>, and under <c>replay.user</c> those of the simulated users who play it.</summary>
internal static class GameSettings
{
    private static readonly GameRules Rules = new();
    private static readonly UserModel User = new();

    private static readonly Setting<double> Threshold =
        Number("game.threshold", 0, 1, Rules.Threshold, "The probability of imagery above which the game acts on it.");

    private static readonly Setting<double> Sham =
        Number("game.sham-accuracy", 0, 1, Rules.ShamAccuracy, "The share of trials in which sham feedback is right.");

    private static readonly Setting<double> Recovery =
        Number("game.recovery", 0.01, 600, Rules.Recovery, "The seconds of rest that fill the energy bar.");

    private static readonly Setting<int> Stars =
        new("replay.game.stars", ValueKind.Integer(1, 1000), Rules.Stars, "The stars of a full bar.");

    private static readonly Setting<double> Hit =
        Number("game.hit", 0.01, 600, Rules.Hit, "The seconds of unbroken imagery that make a hit.");

    private static readonly Setting<double> Effect = Number(
        "user.effect", 0, 5, User.Effect, "The average user's depth of desynchronisation, in log amplitude; 0 gives chance.");

    private static readonly Setting<double> Response = Number(
        "user.response", 0, 1, User.Response, "The share by which right feedback deepens it, and wrong feedback lessens it.");

    private static readonly Setting<double> Learning =
        Number("user.learning", 0, 10, User.Learning, "The share of it that ten minutes of right feedback add for good.");

    private static readonly Setting<double> Fatigue =
        Number("user.fatigue", 0, 1, User.Fatigue, "The share of it that is lost in ten minutes.");

    private static readonly Setting<double> Drift =
        Number("user.drift", 0, 2, User.Drift, "How far each source's log amplitude wanders in ten minutes.");

    public static IReadOnlyList<Setting> OfGame { get; } = [Threshold, Sham, Recovery, Stars, Hit];

    public static IReadOnlyList<Setting> OfUser { get; } = [Effect, Response, Learning, Fatigue, Drift];

    public static GameRules RulesOf(Settings settings) => new()
    {
        Threshold = settings.Get(Threshold),
        ShamAccuracy = settings.Get(Sham),
        Recovery = settings.Get(Recovery),
        Stars = settings.Get(Stars),
        Hit = settings.Get(Hit),
    };

    public static UserModel UserOf(Settings settings) => new()
    {
        Effect = settings.Get(Effect),
        Response = settings.Get(Response),
        Learning = settings.Get(Learning),
        Fatigue = settings.Get(Fatigue),
        Drift = settings.Get(Drift),
    };

    private static Setting<double> Number(string key, double least, double most, double byDefault, string summary) =>
        new($"replay.{key}", ValueKind.Number(least, most), byDefault, summary);
}
