namespace BciPipeline.Reports.Charts;

/// <summary>
/// An axis. Without limits it takes round ones that hold the data; values beyond given limits are drawn at them.
/// </summary>
public sealed record Axis(string Title)
{
    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    /// <summary>What the labels are multiplied by: 100 shows fractions as percentages.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>The values to label, in place of round ones.</summary>
    public IReadOnlyList<double>? Ticks { get; init; }

    /// <summary>Dashed lines across the chart, such as the chance level.</summary>
    public IReadOnlyList<Guide> Guides { get; init; } = [];

    /// <summary>This axis with the limits that hold <paramref name="values"/>, for panels that must share a scale.</summary>
    public Axis Holding(IEnumerable<double> values)
    {
        var scale = new Scale(this, values, 0, 250);
        return this with { Minimum = scale.Minimum, Maximum = scale.Maximum };
    }
}

public sealed record Guide(double Value, string Label = "");
