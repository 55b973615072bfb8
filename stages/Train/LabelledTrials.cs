using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Train;

/// <summary>
/// Some of a subject's trials with their labels, as artifacts of their own: a unit that reads them has none of the others
/// among its inputs.
/// </summary>
public sealed record LabelledTrials(Unit<Trials> Trials, Unit<Labels> Labels, int Count)
{
    private static readonly ArtifactKind<Trials> Kind = Preprocess.Trials.Kind with { Name = "chosen-trials" };

    /// <param name="chosen">Indices into the subject's trials, ascending.</param>
    public static LabelledTrials Choose(WorkGraph graph, PreparedSubject subject, IReadOnlyList<int> chosen)
    {
        var domain = chosen.Count == subject.RunOfTrial.Count ? new Domain(subject) : new Domain(graph, subject, [.. chosen]);
        return new(ChooseTrials(graph, subject, chosen), domain.Labels, chosen.Count);
    }

    /// <summary>The trials alone.</summary>
    public static Unit<Trials> ChooseTrials(WorkGraph graph, PreparedSubject subject, IReadOnlyList<int> chosen) =>
        chosen.Count == subject.RunOfTrial.Count
            ? subject.Trials
            : graph.Add(Kind, subject.Name, Settings.None.With(RecordedStream.Chosen, chosen), [subject.Trials], context =>
            {
                var all = context.Read(subject.Trials);
                using var file = Preprocess.Trials.Create(context.Output, all.Channels, all.Rate, chosen.Count, all.Samples);
                foreach (var (place, trial) in chosen.Index())
                {
                    file.Write((long)place * all[trial].Length, all[trial]);
                }
            });
}
