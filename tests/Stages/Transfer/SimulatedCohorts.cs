using BciPipeline.Datasets;
using BciPipeline.Datasets.Simulation;

namespace BciPipeline.Stages.Tests.Transfer;

/// <summary>Small simulated datasets, each written when it is first needed, and a workspace that their studies share.</summary>
public sealed class SimulatedCohorts : IDisposable
{
    public const string Target = "sub-01";
    public const int TrialsInARun = 24;

    private static readonly SimulationSettings Usual =
        new() { Format = SimulatedFormat.Gdf, Subjects = 6, Sessions = 1, Runs = 2, Trials = TrialsInARun, Effect = 0.6 };

    public StudyRunner Runner { get; } = new();

    public string WithEffect => Provide("effect", Usual);

    public string WithoutEffect => Provide("no-effect", Usual with { Effect = 0 });

    public string ThreeClasses =>
        Provide("three", Usual with { Subjects = 4, Tasks = [Classes.LeftHand, Classes.RightHand, Classes.Feet] });

    public string TwoSessions => Provide("sessions", Usual with { Seed = 1, Subjects = 2, Sessions = 2, Runs = 1 });

    /// <summary><see cref="WithEffect"/>, but with left and right swapped in the cues of the target's second run.</summary>
    public string WithOtherLabels => Provide("other-labels", Usual, folder =>
    {
        var path = SecondRun(folder, "events.tsv");
        File.WriteAllText(path, File.ReadAllText(path).Replace("left", "?").Replace("right", "left").Replace("?", "right"));
    });

    /// <summary><see cref="WithEffect"/>, but with another signal in the target's second run.</summary>
    public string WithOtherTrials => Provide(
        "other-trials", Usual, folder =>
            File.Copy(SecondRun(WithoutEffect, "eeg.gdf"), SecondRun(folder, "eeg.gdf"), overwrite: true));

    public static string[] RecordingsOfTarget(string folder) =>
        [.. Directory.GetFiles(Path.Combine(folder, Target), "*.gdf", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];

    public void Dispose() => Runner.Dispose();

    private static string SecondRun(string folder, string ending) =>
        Directory.GetFiles(Path.Combine(folder, Target), $"*run-2_{ending}", SearchOption.AllDirectories).Single();

    private string Provide(string name, SimulationSettings settings, Action<string>? alter = null)
    {
        var folder = Runner.Folder[name];
        if (!Directory.Exists(folder))
        {
            Simulator.Write(folder, settings);
            alter?.Invoke(folder);
        }

        return folder;
    }
}

[CollectionDefinition]
public sealed class SharingCohorts : ICollectionFixture<SimulatedCohorts>;
