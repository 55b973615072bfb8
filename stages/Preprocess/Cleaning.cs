using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Preprocess;

/// <summary>
/// Removes artifacts from whole recordings. Its result has the form of its input, so any study can go on from it.
/// </summary>
public static class Cleaning
{
    private static readonly ArtifactKind<Recordings> Kind = new(StageNames.Preprocess, "cleaned", 1, artifact => new(artifact));

    private static readonly Setting<string> Positions =
        new("positions", ValueKind.Text, "The fingerprint of the electrodes' places.");

    /// <summary>The cohort with cleaned recordings of the EEG alone; unchanged if the settings ask for no cleaning.</summary>
    /// <param name="isLive">Whether to refuse eye trials that come after a cue, which otherwise get a notice.</param>
    /// <exception cref="Common.InputException">A session lacks what the cleaning needs.</exception>
    public static Cohort Plan(WorkGraph graph, Cohort cohort, Settings settings, bool isLive = false) =>
        CleaningSettings.FirstGiven(settings) is null
            ? cohort
            : cohort with { Subjects = [.. cohort.Subjects.Select(subject => Plan(graph, subject, settings, isLive))] };

    private static Subject Plan(WorkGraph graph, Subject subject, Settings settings, bool isLive)
    {
        var own = settings.Only([.. CleaningSettings.All, PreprocessSettings.Channels, PreprocessSettings.Reference]);
        var sessions = subject.Runs.Index().GroupBy(each => each.Item.Session)
            .Select(runs => new SessionCleaning(subject.Name, [.. runs], own)).ToList();
        sessions.ForEach(session => session.CheckBaseline(graph, isLive));
        List<Run> cleaned =
            [.. sessions.SelectMany(session => session.Cleaned).OrderBy(each => each.Index).Select(each => each.Run)];
        var places = Fingerprint.OfText(string.Join(' ', sessions.SelectMany(session => session.Positions)));
        var memory = 4L * sizeof(float) * subject.Runs.Max(run => (long)run.Samples * run.Channels.Count);
        var unit = graph.Add(Kind, subject.Name, own.With(Positions, places), [subject.Recordings], context =>
        {
            sessions.ForEach(session => session.Write(context, context.Read(subject.Recordings)));
            Recordings.WriteRuns(context.Output, cleaned);
        }, memory);
        return subject with { Runs = cleaned, Recordings = unit };
    }
}
