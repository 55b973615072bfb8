using BciPipeline.Decoding.Sources;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Tests.Trajectory;

public sealed class TrajectoryStudyTests
{
    [Fact]
    public void NoDecoder_SeesTheKinematicsOfItsOwnBlockOrALaterOne()
    {
        using var study = new PursuitStudy(subjects: 2, sessions: 3, trials: 2);
        var graph =
            study.Plan("adapt.strategy=[Gen, GenC, Ind, IndC]", "feature.space=source", "align.method=EA", "evaluate.shuffles=5")
            .Plan.Graph;
        var blocks = study.Units("block-trials").Zip(study.Units("kinematics")).ToList();
        string Seen(Unit replay) => string.Join(' ', graph.WithAncestors([replay])
            .Select(unit => blocks.FindIndex(block => block.Second == unit)).Where(index => index >= 0));

        // The first subject has blocks 0 to 5, of which the even ones calibrate. The other's first is 6.
        var seen = blocks[..6].Select(
            block =>
                string.Join(", ", study.Units("trajectories").Where(unit => unit.Inputs.Contains(block.First)).Select(Seen)));

        Assert.Equal(["6", "6, 0 6, 0", "6, 0 6, 0", "6, 0 2 6, 2, 0 2", "6, 0 2 6, 2, 0 2", "6, 0 2 4 6, 4, 0 2 4"], seen);
        Assert.Equal(2 * 9, study.Units("decoder").Count());
        Assert.Equal([StageNames.Evaluate],
            graph.Units.Where(unit => unit.Inputs.Contains(blocks[1].Second)).Select(unit => unit.Stage).Distinct());
    }

    [Fact]
    public void EyesAlone_DecodeAboveChance_UntilSgeyesubRemovesThem()
    {
        using var study = new PursuitStudy(trials: 20, effect: 0);

        var scores = study.Run("preprocess.clean.eyes=[none, SGEYESUB]", "evaluate.shuffles=20");

        double Margin(string eyes, string kinematics) =>
            scores[$"Sensor-Ind[clean.eyes={eyes}] median-abs-r/{kinematics}"].Single()
            - scores[$"Sensor-Ind[clean.eyes={eyes}] median-chance/{kinematics}"].Single();
        Assert.All(["position", "velocity"], kinematics => Assert.InRange(Margin("none", kinematics), 0.1, 1));
        Assert.All(["position", "velocity"], kinematics => Assert.InRange(Margin("SGEYESUB", kinematics), -1, 0));
    }

    [Fact]
    public void Patterns_RecoverThePlantedRegions_AndTheReportHasEverySection()
    {
        using var study = new PursuitStudy(subjects: 2, trials: 16);

        var scores = study.Run("feature.space=source", "adapt.strategy=[Gen, Ind]", "train.pls.max-components=40");

        var patterns = study.Units("patterns").Select(unit => study.Results.Read((Unit<Matrix>)unit)).ToList();
        Assert.All(SimulatedHeads.Regions.Index().Take(4), source =>
        {
            var strongest = SphericalHead.Cortex.Regions.Index().OrderByDescending(
                region =>
                    patterns.Sum(pattern => Vectors.Norm(pattern.Row(source.Index).Slice((6 * 84) + (3 * region.Index), 3))));
            Assert.Contains(source.Item, strongest.Take(3).Select(region => region.Item));
        });
        Assert.InRange(scores["Source-Ind r"].Last(), 0.3, 1);
        Assert.Contains("sphere with approximate regions", study.Notices);
        var drawings = study.Study.Findings[0].Sections!(study.Results).SelectMany(section => section.Drawings).ToList();
        Assert.Equal(
            ["blocks-r", "blocks-snr", "pairs-r", "pairs-snr", "trajectory", "components", "patterns-Gen", "patterns-Ind1",
                "patterns-tsne"],
            drawings.Select(drawing => drawing.Name));
        Assert.All(drawings, drawing => Assert.Contains("Simulated data.", drawing.Svg));
    }

    [Fact]
    public void Estimates_DependOnNoLaterSample()
    {
        using var study = new PursuitStudy();
        double[] Estimates()
        {
            study.Run("feature.space=source", "align.method=EA");
            return study.Results.ArtifactOf(study.Units("trajectories").Single()).ReadArray<double>("estimates").Values;
        }

        var before = Estimates();

        // From just after the estimate at 10 s into the first trial. Reversing keeps the file's range.
        study.Rewrite(2, signals =>
        {
            Array.ForEach(signals.Microvolts, channel => channel.AsSpan(1201).Reverse());
            return signals;
        });
        var changes = before.Zip(Estimates(), (first, second) => Math.Abs(first - second)).ToList();
        Assert.InRange(changes[..(201 * 6)].Max(), 0, 1e-9);
        Assert.InRange(changes[(201 * 6)..(220 * 6)].Max(), 1, 1000);
    }
}
