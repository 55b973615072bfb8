using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>Says on every figure and table whether its data were simulated, since each may travel alone.</summary>
internal sealed record Captions(bool IsSimulated)
{
    public string Of(string caption) => IsSimulated ? $"{caption} Simulated data." : caption;

    public Figure Figure(string name, string caption, Chart chart) => new(name, Of(caption), chart);
}

/// <summary>Plans the unit that draws a trajectory study's own sections of the report.</summary>
internal static class TrajectoryReport
{
    private static readonly ArtifactKind<IReadOnlyList<Section>> Kind = SavedSections.Kind("trajectory-figures", 2);

    public static Unit<IReadOnlyList<Section>> Plan(
        StudyPlan plan, IReadOnlyList<Course> courses, IReadOnlyList<Outcome> outcomes)
    {
        List<Method> methods = [.. courses.Select(course => course.Method).Distinct()];
        var captions = new Captions(plan.Cohort.IsSimulated);

        // After an alignment, sources are no longer where the atlas says.
        var located = courses.Where(course => course.Head is not null && !SpaceStage.IsAligned(course.Method.Settings))
            .GroupBy(course =>
                string.Join('\n', course.Method.Settings.Entries.Where(entry => entry.Key != TrajectorySettings.Strategy.Key)))
            .FirstOrDefault()?.ToList();
        var patterns = located is null ? null : new PatternSection(plan.Graph, located);

        // Chosen before any score is known, so that the example is not a lucky one.
        var example = courses.Where(course => course.Subject == courses[0].Subject && course.Blocks.Count > 0)
            .MaxBy(course => course.Blocks[^1].Curriculum.Blocks.All(block => block.Subject == course.Subject))!;
        var shown = example.Blocks[^1];
        Unit[] inputs =
        [
            .. outcomes.Select(outcome => outcome.Scores), .. patterns?.Units ?? [],
            shown.Decoder, shown.Decoded, shown.Test.Features.Trials, shown.Test.Kinematics,
        ];
        var settings = methods[0].Settings.Only(StudySettings.Seed).With(
            TrajectorySettings.Planned, [captions.Of(""), .. methods.Select(
                method => $"{method.Name} {method.Settings.Only(TrajectorySettings.Strategy, TrajectorySettings.Regression)}")]);
        return plan.Graph.Add(Kind, "", settings, inputs, context =>
        {
            var performance =
                new PerformanceSections(methods, new([.. outcomes.Select(outcome => context.Read(outcome.Scores))]), captions);
            List<Section> sections =
                [performance.ByBlock(), .. performance.Comparisons(), Example(context, example, shown, captions)];
            if (patterns is not null)
            {
                sections.Add(patterns.Draw(context, captions, located![0].Head!.Description));
            }

            SavedSections.Write(context.Output, sections);
        });
    }

    private static Section Example(UnitContext context, Course course, ReplayedBlock replayed, Captions captions)
    {
        var (block, decoder) = (replayed.Test, context.Read(replayed.Decoder));
        var (trial, truth) = context.Read(block.Kinematics).Known[0];
        var (decoded, rate) = (context.Read(replayed.Decoded).Trials[trial], context.Read(block.Features.Trials).Rate);
        double[] seconds = [.. Enumerable.Range(0, truth.Rows).Select(sample => sample / rate)];
        Series[] Both(Func<Matrix, double[]> x, int y) =>
            [new("true", x(truth), truth.Column(y)), new("decoded", x(decoded), decoded.Column(y))];
        static XyChart Small(string title, IReadOnlyList<Series> series, string x = "seconds", string y = "") =>
            new(new(x), new(y), series) { Title = title, Width = 325, Height = 210, HasLegend = false };

        List<Chart> panels =
        [
            .. Kinematics.Names.Select((name, kinematic) => Small(name, Both(_ => seconds, kinematic))),
            Small("path", Both(values => values.Column(0), 2), Kinematics.Names[0], Kinematics.Names[2]),
        ];
        List<Block> blocks =
        [
            captions.Figure(
                "trajectory",
                $"{course.Method.Name} on the first trial of the last block of {course.Subject} (session {block.Session}, "
                + $"block {block.Name}).",
                new Panels(panels) { Key = new Legend(Both(_ => seconds, 0)) }),
        ];
        if (decoder.Curve.Length > 0)
        {
            var curve = new Series("", [.. decoder.Curve.Select((_, i) => i + 1.0)], decoder.Curve);
            blocks.Add(captions.Figure(
                "components",
                "How that decoder's components were chosen: the regression's r on held-out trials, over the "
                + "four linear kinematics.",
                new XyChart(new("components") { Guides = [new(decoder.Components, "knee")] }, new("r"), [curve])
                { Height = 240 }));
        }

        return new("Decoded and true trajectories", blocks);
    }
}
