using BciPipeline.Decoding.Sources;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>Where on the cortex the decoders find the kinematics, and how alike they are in that.</summary>
internal sealed class PatternSection
{
    /// <summary>The field power is a median over time of a smooth signal, which so many evenly spaced times settle.</summary>
    private const int Times = 64;

    private static readonly ArtifactKind<Matrix> Kind = MatrixFiles.Kind(StageNames.Evaluate, "patterns", 1);

    private readonly Cortex _cortex;
    private readonly List<(string Model, Unit<Matrix> Patterns)> _models;

    /// <param name="courses">In source space, and differing in subject and strategy alone.</param>
    public PatternSection(WorkGraph graph, IReadOnlyList<Course> courses)
    {
        _cortex = courses[0].Head!.Cortex;
        _models = [.. courses.SelectMany(course => course.Blocks).DistinctBy(block => block.Decoder).Select(
            block => (block.Model, Plan(graph, block)))];
    }

    public IEnumerable<Unit> Units => _models.Select(model => model.Patterns);

    public Section Draw(UnitContext context, Captions captions, string head)
    {
        var maps = _models.GroupBy(model => model.Model, model => context.Read(model.Patterns))
            .Select(group => (Model: group.Key, Strengths: MeanStrengths([.. group]))).ToList();
        var views = new CortexViews([.. _cortex.Sources.Zip(_cortex.Labels,
            (place, label) => new CortexPoint(place.X, place.Y, place.Z, _cortex.Regions.ToList().IndexOf(label)))]);
        var colours = ColourBar.Sequential(
            new("pattern / field power") { Minimum = 0 }, maps.SelectMany(map => map.Strengths).SelectMany(row => row));
        Chart Draw(double[] strengths, string name) => new CortexMap(views, strengths, colours) { Title = name };
        var figures = maps.ConvertAll(map => captions.Figure(
            $"patterns-{map.Model}",
            $"{map.Model}: the mean pattern at lag 0, from above, from behind and from the midline.",
            new Panels([.. map.Strengths.Zip(Kinematics.Names, Draw)]) { Key = colours, Title = map.Model }));
        var strongest = new Table(
            captions.Of("The region with the strongest pattern."),
            [new("model", IsText: true), .. Kinematics.Names.Select(name => new Column(name, IsText: true))],
            [.. maps.Select(map =>
                (Cell[])[map.Model, .. map.Strengths.Select(row => (Cell)_cortex.Regions[Array.IndexOf(row, row.Max())])])]);
        return new("Decoding patterns",
            [new Callout("The head.", $"Source space uses {head}."), strongest, .. figures, .. Embedding(context, captions)]);
    }

    private static Unit<Matrix> Plan(WorkGraph graph, ReplayedBlock block)
    {
        var training = block.Curriculum.Blocks.Select(each => each.Features).ToList();
        Unit[] inputs = [block.Decoder, .. training.SelectMany(each => new Unit[] { each.Trials, each.Kernel! })];
        return graph.AddMatrix(Kind, block.Decoder.Name, Settings.None, inputs, context =>
            1 / Sloreta.GlobalFieldPower(training.ConvertAll(each => SumOfTrials(context, each)))
            * context.Read(block.Decoder).Patterns);
    }

    private static (Matrix Kernel, Matrix Sum, int Trials) SumOfTrials(UnitContext context, FeatureBlock block)
    {
        var trials = context.Read(block.Trials);
        var sum = new Matrix(Math.Min(Times, trials.Samples), trials.Channels);
        var values = new float[trials.Channels * trials.Samples];
        for (var trial = 0; trial < trials.Count; trial++)
        {
            trials.Read(trial, values);
            for (var i = 0; i < sum.Values.Length; i++)
            {
                var (time, channel) = Math.DivRem(i, sum.Columns);
                sum[time, channel] += values[(channel * trials.Samples) + (time * trials.Samples / sum.Rows)];
            }
        }

        return (context.Read(block.Kernel!), sum, trials.Count);
    }

    /// <summary>
    /// For each kinematic and region, the length of its three orientations at lag 0, which are the last features.
    /// </summary>
    private double[][] MeanStrengths(List<Matrix> patterns) =>
    [
        .. Enumerable.Range(0, Kinematics.Count).Select(kinematic => _cortex.Regions
            .Select((_, region) =>
                patterns.Average(pattern => Vectors.Norm(pattern.Row(kinematic)[^(3 * (_cortex.Regions.Count - region))..][..3])))
            .ToArray()),
    ];

    private IEnumerable<Block> Embedding(UnitContext context, Captions captions)
    {
        if (_models.Count < 4)
        {
            yield break;
        }

        var strategies = _models.Index().GroupBy(each => each.Item.Model.TrimEnd([.. "0123456789"]), each => each.Index).ToList();
        var panels = Kinematics.Names.Select((name, kinematic) =>
        {
            var rows = _models.ConvertAll(model => context.Read(model.Patterns))
                .ConvertAll(all => all.Block(kinematic, 0, 1, all.Columns));
            var scaled = rows.ConvertAll(row => 1 / Math.Max(row.Values.Max(Math.Abs), 1e-300) * row);
            var map = Tsne.Embed(Matrix.Stack(scaled), context.Random($"t-SNE/{name}"));
            return (name, Series: strategies.ConvertAll(models =>
                new Series(models.Key, [.. models.Select(i => map[i, 0])], [.. models.Select(i => map[i, 1])])
                { Marks = Marks.Points }));
        }).ToList();
        var bare = new Axis("") { Ticks = [] };
        yield return captions.Figure(
            "patterns-tsne",
            "t-SNE of every decoder's pattern, each divided by its largest value. Only nearness has a meaning.",
            new Panels([.. panels.Select(each =>
                new XyChart(bare, bare, each.Series) { Title = each.name, Width = 320, Height = 260, HasLegend = false })])
            { Key = new Legend(panels[0].Series) });
    }
}
