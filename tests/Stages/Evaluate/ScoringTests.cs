using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Csv;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Tests.Evaluate;

public class ScoringTests
{
    private static readonly MethodId Method = new("M", "none");

    [Fact]
    public void TwoClasses_AreScoredOnTheTestedTrialsAlone()
    {
        // Trials 1 to 4 have the classes 0, 0, 0, 1; a log-odds of 0 decides for the first class.
        var (rows, tested) = Score([1, 0, 0, 0, 1], classes: 2, trials: [4, 1, 2, 3], logOdds: [1, 0, 2, -1]);

        Assert.Equal(["accuracy,0.75", "balanced_accuracy,0.8333333333333333", "kappa,0.5", "roc_auc,0.6666666666666666"], rows);
        Assert.Equal(new TestedTrials(4, 2, 3), tested);
    }

    [Fact]
    public void ThreeClasses_AreDecidedByTheLargestOdds_WithoutOverflow()
    {
        var (rows, _) = Score([0, 1, 2], classes: 3, trials: [0, 1, 2], logOdds: [-1, -2, 900, 800, 1, 2]);

        Assert.Equal(["accuracy,1", "balanced_accuracy,1", "kappa,1", "roc_auc,1"], rows);
    }

    [Fact]
    public void AnUndefinedScore_HasNoRow() =>
        Assert.Equal(["accuracy,1", "balanced_accuracy,1"], Score([1, 1], classes: 2, trials: [0, 1], logOdds: [1, 1]).Rows);

    [Fact]
    public void ScoresCsv_IsSortedAsPeopleCount_AndKeepsNamesAsText()
    {
        Scores first = new(), second = new(), other = new();
        first.For(new(Method, Labelled: 12)).Add("a", 0.1, repeat: 10);
        first.For(new(Method, Labelled: 4)).Add("b", 0.2, repeat: 2);
        second.For(new(Method, Labelled: 4)).Add("a", 0.3, repeat: 10);
        second.For(new(Method, Labelled: 4)).Add("a", 0.4, repeat: 2);
        other.For(new(Method, "day, \"1\"", "@1")).Add("r/x", -0.5);

        var lines = Lines(new("S10", other, ""), new("S2", first, ""), new("=1+1", other, ""), new("S2", second, ""));

        Assert.Equal(
            [
                "method,access,subject,session,block,labelled,repeat,metric,value",
                "M,none,'=1+1,\"day, \"\"1\"\"\",'@1,,,r/x,-0.5",
                "M,none,S2,,,4,2,a,0.4",
                "M,none,S2,,,4,2,b,0.2",
                "M,none,S2,,,4,10,a,0.3",
                "M,none,S2,,,12,10,a,0.1",
                "M,none,S10,\"day, \"\"1\"\"\",'@1,,,r/x,-0.5",
            ],
            lines);
    }

    [Fact]
    public void Summary_WeighsBudgetsAlike_AndLeavesOutBudgetZero()
    {
        var scores = new Scores();
        scores.For(new(Method, Labelled: 0)).Add("a", 100);
        scores.For(new(Method, Labelled: 8)).Add("a", 6, repeat: 0);
        scores.For(new(Method, Labelled: 4)).Add("a", 1, repeat: 0);
        scores.For(new(Method, Labelled: 4)).Add("a", 3, repeat: 1);

        var result = Assert.Single(Summary.Of([new("S1", scores, "a"), new("S2", new(), "a")]).Scores);

        Assert.Equal([100, 2, 6], result.ByBudget());
        Assert.Equal([4, double.NaN], result.BySubject());
    }

    [Fact]
    public void Summary_PrefersTheWhole_ToTheMeanOfItsBlocks()
    {
        var scores = new Scores();
        foreach (var (block, value) in new[] { ("1", 1.0), ("", 7), ("2", 3) })
        {
            scores.For(new(Method, Block: block)).Add("whole", value);
            scores.For(new(Method, Block: block)).Add("parts", block == "" ? double.NaN : value);
        }

        var summary = Summary.Of([new("S1", scores, "whole")]);

        Assert.Equal((7, 2), (summary.Find(Method, "whole")!.BySubject()[0], summary.Find(Method, "parts")!.BySubject()[0]));
    }

    [Theory]
    [InlineData("accuracy", 1)]
    [InlineData("snr", 0.9 + 12.7062047 * 0.1)]
    public void OnlyTheIntervalOfAnAccuracy_EndsAtOne(string metric, double high)
    {
        SubjectScores[] folds = [new("S1", new(), metric), new("S2", new(), metric)];
        folds[0].Scores.For(new(Method)).Add(metric, 0.8);
        folds[1].Scores.For(new(Method)).Add(metric, 1);

        Assert.Equal(high, Ranking.All(Summary.Of(folds), Settings.Defaults)[0].Standings[0].Estimate.High, tolerance: 1e-6);
    }

    [Fact]
    public void AMethod_MeetsTheBaseline_ThatIsMostLikeIt()
    {
        MethodId[] methods =
        [
            new("B1", "stream"), new("B2", "labelled"), new("B3[within]", "labelled"),
            new("X", "none"), new("X[other]", "labelled"), new("X[within]", "labelled"),
        ];
        var scores = new Scores();
        Array.ForEach(methods, method => scores.For(new(method)).Add("a", 1));
        var settings = Settings.Defaults.With(EvaluateSettings.Baseline, ["B1", "B2", "B3[within]"]);

        var ranking = Assert.Single(Ranking.All(Summary.Of([new("S1", scores, "a")]), settings));

        Assert.Equal([null, null, null, "B1", "B2", "B3[within]"], ranking.Standings.Select(standing => standing.Baseline));
    }

    private static (string[] Rows, TestedTrials Tested) Score(int[] labels, int classes, int[] trials, float[] logOdds)
    {
        var (scores, scoring) = (new Scores(), new ClassificationScoring(labels, classes));
        scoring.Score(new PredictionSet("", null, null, trials, logOdds), scores.For(new(Method)));
        return ([.. Lines(new SubjectScores("S", scores, "")).Skip(1).Select(line =>
            line["M,none,S,,,,,".Length..])], scoring.Tested);
    }

    private static string[] Lines(params SubjectScores[] folds)
    {
        using var stream = new MemoryStream();
        ScoresCsv.Write(stream, folds);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray()).TrimEnd('\n').Split('\n');
    }
}
