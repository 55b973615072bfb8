using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>
/// One method's scores as a value for each subject, which is the mean over their sessions; NaN where there is none.
/// </summary>
internal sealed class MethodResults(IReadOnlyList<ScoredSession> sessions, IReadOnlyList<string> subjects, Results results)
{
    public string Name => sessions[0].Method.Name;

    public Schedule Schedule => CoadaptiveSettings.ScheduleOf(sessions[0].Method.Settings, Runs);

    public IReadOnlyList<ScoredSession> Sessions => sessions;

    public IReadOnlyList<string> Subjects => subjects;

    /// <summary>The most runs in a session.</summary>
    public int Runs => sessions.Max(each => each.Session.Layout.Runs.Count);

    /// <param name="block">A stage; by default, the whole session.</param>
    public double[] Of(string metric, string block = "") => BySubject(each => each.Value(results, metric, block));

    /// <param name="run">Counted from 0 within a session.</param>
    public double[] OfRun(string metric, int run) =>
        BySubject(each => each.ByRun(results, metric).Skip(run).FirstOrDefault(double.NaN));

    private double[] BySubject(Func<ScoredSession, double> value)
    {
        var values = sessions.ToLookup(each => each.Session.Subject.Name, value);
        return [.. subjects.Select(name => MethodScores.Mean([.. values[name]]))];
    }
}
