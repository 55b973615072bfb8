using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Datasets.Simulation;

/// <summary>The simulator's own layout. Every format holds the same signals, up to quantisation.</summary>
internal static class BidsWriter
{
    private const int UsualRate = 160;

    // C3, Cz and C4, each with its four neighbours.
    private static readonly string[] Labels =
        ["FC3", "FCz", "FC4", "C5", "C3", "C1", "Cz", "C2", "C4", "C6", "CP3", "CPz", "CP4"];

    public static void Write(SubjectWriter subject)
    {
        var settings = subject.Settings;
        if (subject.Number == 1)
        {
            subject.SaveText(
                "dataset_description.json", """{ "Name": "Simulated motor imagery", "BIDSVersion": "1.9.0" }""" + "\n");
            subject.SaveText("task-imagery_eeg.json", $$"""
                { "TaskName": "imagery", "SamplingFrequency": {{settings.Rate ?? UsualRate}}, "EEGReference": "simulated",
                  "PowerLineFrequency": "n/a", "SoftwareFilters": "n/a" }

                """);
        }

        for (var session = 1; session <= settings.Sessions; session++)
        {
            for (var run = 1; run <= settings.Runs; run++)
            {
                var stem =
                    $"sub-{subject.Number:00}/ses-{session}/eeg/sub-{subject.Number:00}_ses-{session}_task-imagery_run-{run}";
                Save(subject, stem, subject.Record(Labels, UsualRate, session, run, settings.Tasks));
            }
        }
    }

    public static void Save(SubjectWriter subject, string stem, Signals signals)
    {
        switch (subject.Settings.Format)
        {
            case SimulatedFormat.Edf:
                subject.SaveEdf($"{stem}_eeg.edf", signals);
                break;
            case SimulatedFormat.Gdf:
                // GDF has only codes for its events, so their names go into a table.
                subject.SaveGdf($"{stem}_eeg.gdf", signals with { Events = [] });
                var rows = signals.Events.Select(item => $"{item.Onset}\t{item.Duration}\t{item.Label}\n");
                subject.SaveText($"{stem}_events.tsv", string.Concat(rows.Prepend("onset\tduration\ttrial_type\n")));
                break;
            default:
                subject.SaveMat($"{stem}_eeg.set", ("EEG", AsEeglab(signals)));
                break;
        }
    }

    private static StructArray AsEeglab(Signals signals)
    {
        var channels = signals.Labels.Count;
        var samples = new float[channels * signals.Samples];
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = signals.Microvolts[i % channels][i / channels];
        }

        ArrayValue[] Fields(Event item) =>
            [new TextArray(item.Label), NumberArray.Of((item.Onset * signals.Rate) + 1), NumberArray.Of(item.Duration * signals.Rate)];
        return new(
            ("nbchan", NumberArray.Of(channels)),
            ("pnts", NumberArray.Of(signals.Samples)),
            ("trials", NumberArray.Of(1)),
            ("srate", NumberArray.Of(signals.Rate)),
            ("xmin", NumberArray.Of(0)),
            ("data", NumberArray.Of(samples, channels, signals.Samples)),
            ("chanlocs", new StructArray([1, channels], ["labels"], CellArray.Of(signals.Labels).Items)),
            ("event", new StructArray(
                [1, signals.Events.Count], ["type", "latency", "duration"], [.. signals.Events.SelectMany(Fields)])));
    }
}
