using BciPipeline.Datasets.Channels;
using BciPipeline.Formats;
using BciPipeline.Formats.Inspection;

namespace BciPipeline.Datasets;

/// <param name="Seconds">Of signal, gaps aside.</param>
/// <param name="Eeg">The EEG channels' names.</param>
public sealed record RunInventory(
    string Session, double Rate, double Seconds, IReadOnlyList<string> Eeg, IReadOnlyList<TaskCue> Cues);

/// <summary>What a file of a dataset holds, whatever the classes of a study.</summary>
/// <param name="Error">Why it cannot be read, if so.</param>
public sealed record FileInventory(
    DataFile File, IReadOnlyList<RunInventory> Runs, IReadOnlyList<string> Warnings, bool IsSimulated, string? Error)
{
    /// <param name="checkSamples">Whether to read the signal too, and warn of what is flat, clipped or missing.</param>
    public static FileInventory Of(Dataset dataset, DataFile file, ChannelChoice choice, bool checkSamples)
    {
        var (runs, warnings, isSimulated) = (new List<RunInventory>(), new List<string>(), false);
        try
        {
            foreach (var run in dataset.Read(file))
            {
                var signal = new RunSignal(run, choice, warnings.Add);
                var eeg = signal.Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Name);
                runs.Add(new(run.Session, signal.Rate, signal.Samples / signal.Rate, [.. eeg], run.Cues));
                warnings.AddRange([.. run.Recording.Warnings, .. checkSamples ? Faults(run.Recording, signal) : []]);
                isSimulated |= run.Recording.IsSimulated;
            }

            return new(file, runs, [.. warnings.Distinct()], isSimulated, Error: null);
        }
        catch (FileFormatException error)
        {
            return new(file, [], [], IsSimulated: false, error.Message);
        }
    }

    private static IEnumerable<string> Faults(Recording recording, RunSignal signal)
    {
        var (amplitude, missing) = (new AmplitudeCheck(signal.Channels), new long[signal.Channels.Count]);
        signal.Copy((channel, _, samples) =>
        {
            amplitude.Add(channel, samples);
            missing[channel] += samples.Count(float.NaN);
        });
        var figures = ChannelStatistics.Of(recording, signal.Channels.Select(channel => channel.Source));

        // GDF stores a gap as the lowest value, which is then no clipping.
        long Clipped(int channel) => figures[channel].AtLimit - (missing[channel] - figures[channel].Missing);
        string? Naming(string fault, Func<int, long> samples)
        {
            var affected = Enumerable.Range(0, missing.Length).Where(channel => samples(channel) > 0).ToList();
            var names = affected.Count == missing.Length
                ? "all channels"
                : Selection.Abridge(affected.ConvertAll(channel => signal.Channels[channel].Name));
            return affected.Count == 0 ? null : $"{fault} in {names}, for up to {affected.Max(samples) / signal.Rate:0.###} s.";
        }

        string?[] faults =
        [
            Naming("Flat", channel => figures[channel].Deviation == 0 ? signal.Samples : 0),
            Naming("Clipped", Clipped),
            Naming("Missing samples", channel => missing[channel]),
            amplitude.Warning,
        ];
        return faults.OfType<string>();
    }
}
