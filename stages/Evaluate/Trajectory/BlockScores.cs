using BciPipeline.Common;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>Every subject's scores of every block, laid out so that methods pair up.</summary>
internal sealed class BlockScores
{
    private readonly Dictionary<(int Subject, ScoreKey Key, string Metric), double> _values = [];
    private readonly int _subjects;

    public BlockScores(IReadOnlyList<Scores> subjects)
    {
        _subjects = subjects.Count;
        foreach (var (subject, group) in subjects.SelectMany(
            (scores, subject) => scores.Groups.Select(group => (subject, group))))
        {
            foreach (var (metric, value) in group.Metrics.Zip(group.Values))
            {
                _values[(subject, group.Key, metric)] = value;
            }
        }

        Blocks =
        [
            .. subjects.OrderByDescending(scores => scores.Groups.Count).SelectMany(scores => scores.Groups)
                .Where(group => group.Key.Session != "").Select(group => (group.Key.Session, group.Key.Block)).Distinct()
                .OrderBy(block => block.Session, NaturalOrder.Instance),
        ];
    }

    /// <summary>In time order.</summary>
    public IReadOnlyList<(string Session, string Block)> Blocks { get; }

    /// <summary>For each subject, the values of the given kinematics in the given blocks; NaN where there is none.</summary>
    public double[][] Of(
        Method method, string metric, IReadOnlyList<int> kinematics, IEnumerable<(string Session, string Block)> blocks)
    {
        var id = MethodId.Of(method);
        var cells = blocks.SelectMany(block => kinematics.Select(
            kinematic => (Key: new ScoreKey(id, block.Session, block.Block), Metric: $"{metric}/{Kinematics.Names[kinematic]}")))
                .ToList();
        return [.. Enumerable.Range(0, _subjects).Select(subject => cells
            .Select(cell =>
                TrajectoryScoring.Summarised(metric, _values.GetValueOrDefault((subject, cell.Key, cell.Metric), double.NaN)))
            .ToArray())];
    }

    /// <summary>The same for all subjects and blocks, end to end.</summary>
    public double[] Pooled(Method method, string metric, IReadOnlyList<int> kinematics) =>
        [.. Of(method, metric, kinematics, Blocks).SelectMany(values => values)];
}
