using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Train;

/// <summary>Trials that are aligned together: all of a subject's, or those of one of its sessions.</summary>
public sealed class Domain
{
    private static readonly Setting<IReadOnlyList<int>> Part = new(
        "trials", ValueKind.ListOf(ValueKind.Integer()), "Which are taken.");

    public Domain(PreparedSubject subject) =>
        (Subject, Trials, Labels) = (subject, [.. Enumerable.Range(0, subject.RunOfTrial.Count)], subject.Labels);

    public Domain(WorkGraph graph, PreparedSubject subject, int[] trials)
    {
        (Subject, Trials) = (subject, trials);
        Labels = graph.Add(Preprocess.Labels.Kind, subject.Name, Mark(Settings.None), [subject.Labels], context =>
        {
            var all = context.Read(subject.Labels);
            (all with { Values = Array.ConvertAll(trials, trial => all.Values[trial]) }).Write(context.Output);
        });
    }

    public PreparedSubject Subject { get; }

    public string Name => Subject.Name;

    /// <summary>For each of its trials, an index into all of the subject's.</summary>
    public int[] Trials { get; }

    public Unit<Labels> Labels { get; }

    public bool IsWhole => Trials.Length == Subject.RunOfTrial.Count;

    /// <summary>Turns indices into its trials into indices into the subject's.</summary>
    public int[] Locate(int[] trials) => Array.ConvertAll(trials, trial => Trials[trial]);

    /// <summary>Adds the choice of trials to a unit's settings, so that its id covers it.</summary>
    public Settings Mark(Settings settings) => IsWhole ? settings : settings.With(Part, Trials);
}

/// <summary>What one fold learns from, which may be nothing, and what it is tested on.</summary>
/// <param name="Session">The target's, in a split across sessions; otherwise empty.</param>
public sealed record DomainFold(IReadOnlyList<Domain> Sources, Domain Target, string Session = "")
{
    /// <summary>The subject after whom its units are named.</summary>
    public string Name { get; init; } = Target.Name;

    /// <summary>The folds that leave out each source in turn. Nothing of the target is in them.</summary>
    public IEnumerable<DomainFold> Nested() =>
        Sources.Select(held => new DomainFold([.. Sources.Where(other => other != held)], held) { Name = Name });
}
