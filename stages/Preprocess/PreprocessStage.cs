using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;
using static BciPipeline.Stages.Preprocess.PreprocessSettings;

namespace BciPipeline.Stages.Preprocess;

/// <summary>Plans, for each subject, the filtered trials and, apart from them, their labels.</summary>
public static class PreprocessStage
{
    private static readonly Setting<IReadOnlyList<string>> ClassNames =
        new("classes", ValueKind.ListOf(ValueKind.Text), "The cohort's classes.");

    private static readonly ArtifactKind<Labels> CueLabelsKind = Labels.Kind with { Name = "cue-labels" };

    /// <exception cref="InputException">The settings do not fit the recordings.</exception>
    public static PreparedCohort Plan(WorkGraph graph, Cohort cohort, Settings settings)
    {
        cohort = Cleaning.Plan(graph, cohort, settings);
        var settled = CommonFormat.Settle(graph, cohort, settings);
        var layouts = cohort.Subjects.Select(subject => new TrialLayout(subject.Runs, settled)).ToList();
        RefuseEmptyClasses(cohort, layouts, settled);
        var subjects = cohort.Subjects.Zip(layouts, (subject, layout) => Plan(graph, cohort, subject, layout, settled));
        return new(settled.Get(Channels), settled.Get(Rate), layouts[0].Samples, [.. subjects]);
    }

    /// <summary>The class of every cue, for studies that follow the continuous signal and so drop no trial.</summary>
    public static Unit<Labels> CueLabels(WorkGraph graph, Cohort cohort, Subject subject) =>
        graph.Add(CueLabelsKind, subject.Name, Settings.None.With(ClassNames, cohort.Classes), [subject.Recordings], context =>
        {
            var cues = context.Read(subject.Recordings).Runs.SelectMany(run => run.Cues);
            new Labels(context.Settings.Get(ClassNames), [.. cues.Select(cue => cue.Class)]).Write(context.Output);
        });

    private static PreparedSubject Plan(WorkGraph graph, Cohort cohort, Subject subject, TrialLayout layout, Settings settings)
    {
        foreach (var loss in layout.Losses)
        {
            graph.Notice(loss, subject.Name);
        }

        var input = subject.Recordings;
        var trials = graph.Add(
            Trials.Kind, subject.Name, settings, [input], context => Cut(context, context.Read(input)),
            RunSignals.Memory(subject.Runs, settings));
        var labels = graph.Add(
            Labels.Kind, subject.Name, settings.Only(OfLayout).With(ClassNames, cohort.Classes), [input],
            context => Label(context, context.Read(input).Runs));
        return new(subject, [.. layout.Places.Select(place => place.Run)], trials, labels);
    }

    private static void RefuseEmptyClasses(Cohort cohort, List<TrialLayout> layouts, Settings settings)
    {
        foreach (var (index, name) in cohort.Classes.Index())
        {
            var lacking = cohort.Subjects.Zip(layouts)
                .Where(pair => !pair.Second.Classes(pair.First.Runs).Contains(index)).ToList();
            if (lacking is not [var (first, layout), ..])
            {
                continue;
            }

            var all = lacking.Count == layouts.Count;
            var who = all && layouts.Count > 1 ? "any subject" : string.Join(", ", lacking.Select(pair => pair.First.Name));
            var error = first.Runs.Any(run => run.Cues.Any(cue => cue.Class == index))
                ? settings.Error(WindowEnd, $"class {name} has no trials left for {who}. {first.Name}: "
                    + $"{string.Join(' ', layout.Losses)} Change preprocess.window, or leave subjects out with ingest.exclude.")
                : new InputException($"{cohort.Path}: class {name} has no trials for {who}. "
                    + "Change ingest.classes or ingest.runs, or leave subjects out with ingest.exclude.");
            throw all ? error : new SubjectException(first.Name, error.Message);
        }
    }

    private static void Label(UnitContext context, IReadOnlyList<Run> runs) =>
        new Labels(context.Settings.Get(ClassNames), new TrialLayout(runs, context.Settings).Classes(runs)).Write(context.Output);

    private static void Cut(UnitContext context, Recordings recordings)
    {
        var (settings, channels) = (context.Settings, context.Settings.Get(Channels));
        var (layout, signals) = (new TrialLayout(recordings.Runs, settings), new RunSignals(recordings, settings));
        var values = new float[channels.Count * layout.Samples];
        var (trial, written) = (new SignalBlock(values, channels.Count, layout.Samples), 0L);
        using var file = Trials.Create(context.Output, channels, settings.Get(Rate), layout.Places.Count, layout.Samples);
        foreach (var run in layout.Places.GroupBy(place => place.Run))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var signal = signals.Preprocessed(run.Key);
            foreach (var place in run)
            {
                signal.Slice(place.Start, layout.Samples).CopyTo(trial);
                file.Write(written, values);
                written += values.Length;
            }
        }
    }
}
