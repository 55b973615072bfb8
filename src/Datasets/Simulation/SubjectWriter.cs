using BciPipeline.Common;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Edf;
using BciPipeline.Formats.Gdf;
using BciPipeline.Formats.Mat;

namespace BciPipeline.Datasets.Simulation;

/// <summary>Records one simulated subject's runs, and saves them under the cohort's folder.</summary>
internal sealed class SubjectWriter(string folder, SimulationSettings settings, int number)
{
    public static readonly string[] Hands = [Classes.LeftHand, Classes.RightHand];

    public SimulationSettings Settings => settings;

    public int Number => number;

    /// <summary>The cues of imagery, without the rests between them.</summary>
    public static List<Event> Imagery(Signals signals) => [.. signals.Events.Where(item => item.Label != Classes.Rest)];

    /// <summary>The signal as MATLAB's samples × channels.</summary>
    public static NumberArray Columns(Signals signals) =>
        NumberArray.Of<float>([.. signals.Microvolts.SelectMany(channel => channel)], signals.Samples, signals.Labels.Count);

    /// <summary>A column of numbers.</summary>
    public static NumberArray Column<T>(IEnumerable<T> items, Func<T, double> value) =>
        NumberArray.Of<double>([.. items.Select(value)]);

    /// <param name="usualRate">The rate of the dataset that is imitated.</param>
    public Signals Record(IReadOnlyList<string> labels, int usualRate, int session, int run, IReadOnlyList<string> tasks) =>
        new SimulatedUser(settings, number).Record(labels, settings.Rate ?? usualRate, session, run, tasks);

    public void SaveEdf(string name, Signals signals) => Save(name, stream => EdfWriter.Write(stream, signals));

    public void SaveGdf(string name, Signals signals) => Save(name, stream => GdfWriter.Write(stream, signals));

    public void SaveMat(string name, params IEnumerable<(string, ArrayValue)> variables) =>
        Save(name, stream => MatWriter.Write(stream, variables, isSimulated: true));

    public void SaveText(string name, string text) => AtomicFile.WriteText(Path.Combine(folder, name), text);

    private void Save(string name, Action<Stream> write) => AtomicFile.Write(Path.Combine(folder, name), write);
}
