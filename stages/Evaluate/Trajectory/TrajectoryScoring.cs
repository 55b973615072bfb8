using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>One subject's way through their blocks under one method.</summary>
/// <param name="Head">Null in sensor space.</param>
internal sealed record Course(string Subject, Method Method, HeadModel? Head, IReadOnlyList<ReplayedBlock> Blocks);

/// <summary>Scores decoded against true kinematics, block by block.</summary>
internal static class TrajectoryScoring
{
    public const string Correlation = "r", SignalToNoise = "snr", Chance = "chance";

    private static readonly ArtifactKind<Scores> Kind = Scores.Kind("trajectory-scores", 1);

    public static IReadOnlyList<string> Metrics { get; } =
    [
        Correlation, SignalToNoise, "components", "recoveries",
        .. from metric in new[] { Correlation, SignalToNoise, Chance } from name in Kinematics.Names select $"{metric}/{name}",
        .. from metric in new[] { Correlation, SignalToNoise, Chance }
           from pair in Kinematics.Groups
           select MedianOf(metric, pair.Name),
    ];

    /// <param name="courses">Of one subject.</param>
    public static Outcome Plan(WorkGraph graph, IReadOnlyList<Course> courses)
    {
        var chance = courses.Select(course => PlanChance(graph, course)).ToList();
        var blocks = courses.SelectMany(course => course.Blocks).ToList();
        Unit[] inputs =
        [
            .. blocks.SelectMany(block => new Unit[] { block.Decoder, block.Decoded, block.Test.Kinematics }),
            .. chance.SelectMany(levels => levels),
        ];
        var planned = courses.Select(course => $"{course.Method.Name}, {course.Method.AccessName}: "
            + string.Join(", ", course.Blocks.Select(block => $"{block.Test.Session}/{block.Test.Name}")));
        var unit =
            graph.Add(Kind, courses[0].Subject, Settings.None.With(TrajectorySettings.Planned, [.. planned]), inputs, context =>
        {
            var scores = new Scores();
            foreach (var (course, levels) in courses.Zip(chance))
            {
                Score(context, course, levels.Count == 0 ? null : Matrix.Stack(levels.ConvertAll(context.Read)), scores);
            }

            scores.Write(context.Output);
        });
        return new(courses[0].Subject, unit)
        {
            Courses = courses,
            Timings = results => courses.SelectMany(course => Seconds(results, course)),
            Curves = results => courses.SelectMany(course => course.Blocks.DistinctBy(block => block.Decoder)
                .Select(block => new Curve(course.Method, $"cross-validated r/{block.Model}", results.Read(block.Decoder).Curve))
                .Where(curve => curve.Values.Count > 0)),
        };
    }

    /// <summary>The paper summarises correlations by their size, whatever their sign.</summary>
    public static double Summarised(string metric, double value) => metric == Correlation ? Math.Abs(value) : value;

    private static string MedianOf(string metric, string group) =>
        $"median-{(metric == Correlation ? "abs-" : "")}{metric}/{group}";

    /// <summary>A unit for each decoder in turn. A decoder serves consecutive blocks, so the rows follow the course.</summary>
    private static List<Unit<Matrix>> PlanChance(WorkGraph graph, Course course) =>
        course.Method.Settings.Get(TrajectorySettings.ShuffleCount) == 0
            ? []
            : [.. course.Blocks.GroupBy(block => block.Decoder).Select(
                tests => ChanceLevels.Plan(graph, [.. tests], course.Method.Settings))];

    private static void Score(UnitContext context, Course course, Matrix? chance, Scores scores)
    {
        var (method, count) = (MethodId.Of(course.Method), course.Blocks.Count);
        Matrix r = new(count, Kinematics.Count), snr = new(count, Kinematics.Count);
        (string Metric, Matrix Values)[] tables =
            [(Correlation, r), (SignalToNoise, snr), .. chance is null ? [] : new[] { (Chance, chance) }];
        foreach (var (row, block) in course.Blocks.Index())
        {
            var (decoded, agreement) = (context.Read(block.Decoded), new Agreement());
            foreach (var (trial, truth) in context.Read(block.Test.Kinematics).Known)
            {
                agreement.Add(decoded.Trials[trial], truth);
            }

            for (var k = 0; k < Kinematics.Count; k++)
            {
                (r[row, k], snr[row, k]) = (agreement.Correlation(k), agreement.SignalToNoise(k));
            }

            var group = scores.For(new(method, block.Test.Session, block.Test.Name));
            group.Add(Correlation, Descriptive.Mean(Defined(r.Row(row)[..Kinematics.Linear].ToArray())));
            group.Add(SignalToNoise, Descriptive.Mean(Defined(snr.Row(row)[..Kinematics.Linear].ToArray())));
            group.Add("components", context.Read(block.Decoder).Components);
            group.Add("recoveries", decoded.Recoveries);
            foreach (var ((metric, values), (k, name)) in tables.SelectMany(
                table => Kinematics.Names.Index().Select(each => (table, each))))
            {
                group.Add($"{metric}/{name}", values[row, k]);
            }
        }

        foreach (var ((metric, values), (name, members)) in tables.SelectMany(
            table => Kinematics.Groups.Select(each => (table, each))))
        {
            var pooled = Defined(members.SelectMany(values.Column).Select(value => Summarised(metric, value)));
            scores.For(new(method)).Add(MedianOf(metric, name), Descriptive.Median(pooled));
        }
    }

    private static double[] Defined(IEnumerable<double> values) => [.. values.Where(double.IsFinite)];

    /// <summary>What the method would take alone: a decoder that several share counts for each.</summary>
    private static IEnumerable<Timing> Seconds(Results results, Course course) =>
        course.Blocks.SelectMany(block => new Unit[] { block.Decoder, block.Decoded }).Distinct().Where(results.Has)
            .Select(unit => new Timing(course.Method, $"{unit.Stage}_seconds", results.ArtifactOf(unit).Record.Seconds));
}
