using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Tests.Trajectory;

/// <summary>SGEYESUB and HEAR in studies of classes, which here are the tasks of an eye run.</summary>
public sealed class CleaningTests
{
    private static readonly string[] OnEyeTrials = ["ingest.runs=[0]", "ingest.keep-events=true"];

    [Fact]
    public void Sgeyesub_TakesBlinksOutOfTheTrialsOfAClassifier()
    {
        using var study = new PursuitStudy(subjects: 2) { Pipeline = "pipelines/demo.yaml", Overrides = OnEyeTrials };
        double FrontalPower(string eyes)
        {
            var scores = study.Run(
                "ingest.classes=[eye_rest, eye_blink]", "preprocess.band={ low: 1, high: 10 }", "adapt.labelled=[0]",
                "align.method=EA", "train.spatial=CCSP", "train.classifier=CLDA", "evaluate.baseline=null",
                $"preprocess.clean.eyes={eyes}");
            Assert.NotEmpty(scores["EA-CCSP-CLDA accuracy"]);
            var trials = study.Results.Read((Unit<Trials>)study.Units("trials").First());
            return trials[1][..trials.Samples].ToArray().Average(value => value * value);
        }

        Assert.InRange(FrontalPower("SGEYESUB") / FrontalPower("none"), 0.001, 0.1);
    }

    [Fact]
    public void EyeTrialsAfterACue_AreNoticed_AndRefusedUnderFeedback()
    {
        using var study = new PursuitStudy();
        File.Move(study.RunPath(0), study.RunPath(3));
        var plan = study.Plan().Plan;

        Assert.Contains("eye trials that were recorded after a cue", study.Notices);
        Assert.Contains("no live system can. Leave that run out", Assert.Throws<Common.SubjectException>(
            () => Cleaning.Plan(plan.Graph, plan.Cohort, plan.Settings, isLive: true)).Message);
    }

    [Fact]
    public void HearWithoutEyeRuns_LeavesTheMinuteThatItLearnsFromAlone_AndRepairsALaterPop()
    {
        using var study = new PursuitStudy();
        File.Delete(study.RunPath(0));
        study.Rewrite(1, signals =>
        {
            Array.ForEach([1000, 7000], start => signals.Microvolts[0].AsSpan(start, 50).Fill(2000));
            return signals;
        });
        float[] FirstChannel(string pops)
        {
            study.Run("preprocess.clean.eyes=none", $"preprocess.clean.pops={pops}");
            return study.Results.ArtifactOf(study.Units("cleaned").Single()).ReadArray<float>("signal-0").Values;
        }

        var (plain, repaired) = (FirstChannel("none"), FirstChannel("HEAR"));

        Assert.Equal(plain[..6000], repaired[..6000]);
        Assert.InRange(repaired[7010..7050].Max(Math.Abs) / plain[7010..7050].Max(Math.Abs), 0, 0.1);
    }
}
