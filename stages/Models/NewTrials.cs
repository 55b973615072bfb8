using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Csv;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Models;

/// <summary>A new user's trials, preprocessed as a model's own were, and where each came from.</summary>
public sealed record NewTrials(Trials Trials, IReadOnlyList<NewRecording> Recordings, TrialLayout Layout)
{
    public IEnumerable<(NewRecording Recording, int Cue)> Places =>
        Layout.Places.Select(place => (Recordings[place.Run], place.Cue));

    public static NewTrials Cut(IReadOnlyList<NewRecording> recordings, ExportedModel model, Action<string> warn)
    {
        var (settings, channels) = (model.Settings, model.Settings.Get(PreprocessSettings.Channels));
        var layout = Locate(recordings, model, warn);
        var (size, written) = (channels.Count * layout.Samples, 0);
        var values = new float[checked(layout.Places.Count * size)];
        foreach (var places in layout.Places.GroupBy(place => place.Run))
        {
            var (_, run, _, raw) = recordings[places.Key];
            var signal = RunSignals.Preprocess(raw.Copy(), new SignalChain(settings, run.Rate), run.Stretches);
            foreach (var place in places)
            {
                var trial = new SignalBlock(values.AsMemory(size * written++, size), channels.Count, layout.Samples);
                signal.Slice(place.Start, layout.Samples).CopyTo(trial);
            }
        }

        var rate = settings.Get(PreprocessSettings.Rate);
        return new(new Trials(channels, rate, layout.Places.Count, layout.Samples, values), recordings, layout);
    }

    /// <summary>A row for each trial. As in predictions.csv, the probability is the second class's if there are two.</summary>
    public string ToCsv(IReadOnlyList<string> classes, float[] logOdds)
    {
        var probabilities = new float[classes.Count];
        var rows = Places.Zip(logOdds.Chunk(classes.Count - 1)).Select((each, trial) =>
        {
            var ((recording, cue), odds) = each;
            var predicted = ClassificationScoring.Decide(odds);
            ClassificationScoring.Softmax(odds, probabilities);
            return $"{CsvText.Cell(recording.Path)},{trial},{recording.Run.Cues[cue].Onset:0.######},"
                + $"{CsvText.Cells(recording.CueNames[cue], classes[predicted])}"
                + $"{probabilities[classes.Count == 2 ? 1 : predicted]:0.######}\n";
        });
        return string.Concat(rows.Prepend("file,trial,onset,event,predicted,probability\n"));
    }

    /// <exception cref="InputException">There is no trial.</exception>
    internal static TrialLayout Locate(IReadOnlyList<NewRecording> recordings, ExportedModel model, Action<string> warn)
    {
        RefuseIfUncued(recordings, model);
        var layout = new TrialLayout([.. recordings.Select(recording => recording.Run)], model.Settings);
        if (layout.Places.Count == 0)
        {
            throw new InputException($"{recordings[0].Path} holds no whole trial. {string.Join(' ', layout.Losses)}");
        }

        layout.Losses.ToList().ForEach(warn);
        return layout;
    }

    private static void RefuseIfUncued(IReadOnlyList<NewRecording> recordings, ExportedModel model)
    {
        if (recordings.GroupBy(run => run.Path).FirstOrDefault(file => file.All(run => run.Run.Cues.Count == 0)) is { } uncued)
        {
            var events = uncued.SelectMany(run => run.EventNames).Distinct().ToList();
            throw new InputException(events.Count == 0
                ? $"{uncued.Key} has no events, so it is not known where its trials start."
                : $"{uncued.Key} has no event that starts a trial of {string.Join(" or ", model.Classes)}. "
                    + $"Name the events that do with --events; it has {Selection.Abridge(events)}.");
        }
    }
}
