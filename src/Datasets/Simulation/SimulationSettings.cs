using BciPipeline.Common;

namespace BciPipeline.Datasets.Simulation;

public enum SimulatedFormat
{
    Edf,
    Gdf,

    /// <summary>As an EEGLAB dataset.</summary>
    Mat,
}

/// <summary>A simulated cohort. The same settings always give the same signals.</summary>
public sealed record SimulationSettings
{
    /// <summary>Raised whenever the same settings would give other files, so that none from before are reused.</summary>
    public const int Version = 1;

    internal const string UsualLayout = "bids";

    /// <summary>A public dataset's layout brings its own channels, rate, sessions and tasks.</summary>
    public string Layout { get; init; } = UsualLayout;

    /// <summary>Of the BIDS layout's files.</summary>
    public SimulatedFormat Format { get; init; }

    /// <summary>In hertz; null for the layout's own.</summary>
    public int? Rate { get; init; }

    public long Seed { get; init; }

    public int Subjects { get; init; } = 9;

    public int Sessions { get; init; } = 2;

    /// <summary>Runs in each session.</summary>
    public int Runs { get; init; } = 2;

    /// <summary>Imagery trials in each run. A rest precedes each.</summary>
    public int Trials { get; init; } = 20;

    /// <summary>The share of its amplitude that an able user's rhythm loses during imagery; 0 leaves nothing to decode.</summary>
    public double Effect { get; init; } = 0.4;

    /// <summary>The imagined movements, cued equally often.</summary>
    public IReadOnlyList<string> Tasks { get; init; } = [Classes.LeftHand, Classes.RightHand];

    /// <summary>The movements to simulate for a study of these classes: left and right hand, unless they name another.</summary>
    public static IReadOnlyList<string> TasksFor(IEnumerable<string> classes)
    {
        string[] usual = [Classes.LeftHand, Classes.RightHand];
        string[] named = [.. Classes.Imagined.Intersect(classes.SelectMany(Classes.Parts))];
        return classes.Contains(Classes.Pursuit) ? [Classes.Pursuit] : named.Except(usual).Any() ? named : usual;
    }

    /// <exception cref="InputException">A setting is out of its range.</exception>
    public void Validate()
    {
        Require(Subjects is >= 1 and <= 999, "subjects must be from 1 to 999");
        Require(Sessions is >= 1 and <= 99, "sessions must be from 1 to 99");
        Require(Runs is >= 1 and <= 99, "runs must be from 1 to 99");
        Require(
            Tasks is [Classes.Pursuit] || (Tasks.Count > 0 && Tasks.All(Classes.Imagined.Contains)),
            $"the classes must be among {string.Join(", ", Classes.Imagined)}, or be {Classes.Pursuit} alone");
        Require(Simulator.Layouts.Contains(Layout), $"the layout must be one of {string.Join(", ", Simulator.Layouts)}");
        Require(
            Layout == UsualLayout || (Format == default && Tasks is not [Classes.Pursuit]),
            $"{Layout} has its own format and classes");
        Require(
            Layout == UsualLayout || Subjects <= (Layout == "bci-iv-1" ? 26 : 99), $"{Layout} has no names for so many subjects");
        Require(Rate is null or (>= 64 and <= 4096), "the rate must be from 64 to 4096 Hz");
        Require(Trials >= Tasks.Count && Trials <= 1000, $"trials must be from {Tasks.Count} to 1000");
        Require(Effect is >= 0 and <= 1, "effect must be from 0 to 1");
    }

    private static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new InputException($"Cannot simulate this cohort: {rule}.");
        }
    }
}
