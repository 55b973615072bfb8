using BciPipeline.Engine.Work;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>
/// One method's scores as a value for each subject, which is the mean over their sessions; NaN where there is none.
/// </summary>
internal sealed class MethodResults(IReadOnlyList<ScoredSession> sessions, IReadOnlyList<string> subjects, Results results)
{
    public string Name => sessions[0].Method.Name;

    public IReadOnlyList<ScoredSession> Sessions => sessions;

    public IReadOnlyList<string> Subjects => subjects;

    /// <summary>The most runs in a session.</summary>
    public int Runs => sessions.Max(each => each.Session.Layout.Runs.Count);

    /// <param name="block">A stage; by default, the whole session.</param>
    public double[] Of(string metric, string block = "") => BySubject(each => Value(each, metric, block));

    /// <param name="run">Counted from 0 within a session.</param>
    public double[] OfRun(string metric, int run) => BySubject(each =>
        run < each.Session.Layout.Runs.Count ? Value(each, metric, each.Session.Layout.Runs[run].Name) : double.NaN);

    private double[] BySubject(Func<ScoredSession, double> value)
    {
        var values = sessions.ToLookup(each => each.Session.Subject.Name, value);
        return [.. subjects.Select(name => MethodScores.Mean([.. values[name]]))];
    }

    private double Value(ScoredSession session, string metric, string block) =>
        results.Read(session.Scores).Groups.FirstOrDefault(group => group.Key.Block == block) is { } group
        && group.Metrics.IndexOf(metric) is >= 0 and var row ? group.Values[row] : double.NaN;
}
