using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Datasets.Layouts.Own;

/// <summary>What the numbers in a list of onsets count.</summary>
public enum OnsetUnit
{
    Seconds,
    Milliseconds,
    ZeroBasedSamples,
    OneBasedSamples,
}

/// <summary>What a manifest says about a lab's own files. Null or empty means that the file, or a convention, decides.</summary>
public sealed record FileDescription
{
    /// <summary>The layout to look for, in a folder that holds several datasets.</summary>
    public string? Dataset { get; init; }

    public string? Pattern { get; init; }

    /// <summary>The BIDS tasks to read.</summary>
    public IReadOnlyList<string> Tasks { get; init; } = [];

    /// <summary>Where a recording's events or labels are, as a pattern.</summary>
    public string? EventPattern { get; init; }

    public string? OnsetColumn { get; init; }

    public string? LabelColumn { get; init; }

    public OnsetUnit? OnsetUnit { get; init; }

    public string? TriggerChannel { get; init; }

    public int TriggerMask { get; init; } = Triggers.DefaultMask;

    /// <summary>Replaces the files' labels, by position.</summary>
    public IReadOnlyList<string> ChannelNames { get; init; } = [];

    /// <summary>Of an array's signal, as are <see cref="Axes"/> and <see cref="Scale"/>.</summary>
    public double? Rate { get; init; }

    public IReadOnlyList<Axis> Axes { get; init; } = [];

    public double Scale { get; init; } = 1;

    public VariableNames Variables { get; init; } = new();

    internal static double Seconds(double onset, OnsetUnit unit, double rate) => unit switch
    {
        Own.OnsetUnit.Milliseconds => onset / 1000,
        Own.OnsetUnit.ZeroBasedSamples => onset / rate,
        Own.OnsetUnit.OneBasedSamples => (onset - 1) / rate,
        _ => onset,
    };
}

/// <summary>Where a MATLAB or NumPy file keeps each part of a recording, as paths such as <c>data.x</c>.</summary>
/// <param name="Markers">One code for each sample.</param>
/// <param name="Positions">Channels × 3.</param>
public sealed record VariableNames(
    string? Signal = null,
    string? Rate = null,
    string? ChannelNames = null,
    string? Onsets = null,
    string? Labels = null,
    string? Markers = null,
    string? Positions = null)
{
    /// <summary>Further signals that last as long as the main one.</summary>
    public IReadOnlyList<string> Extra { get; init; } = [];
}
