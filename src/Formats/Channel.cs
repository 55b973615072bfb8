namespace BciPipeline.Formats;

/// <summary>One signal of a recording, with the label and unit that the file gives it.</summary>
public sealed record Channel(int Index, string Label, string Unit, double Rate, long Samples)
{
    /// <summary>A sample in <see cref="Unit"/> is the stored number × <see cref="Gain"/> + <see cref="Offset"/>.</summary>
    public double Gain { get; init; } = 1;

    public double Offset { get; init; }

    /// <summary>The smallest and largest number that the recorder could store, where the format says so.</summary>
    public (double Minimum, double Maximum)? StoredRange { get; init; }

    /// <summary>False for a dummy channel, whose calibration has no extent.</summary>
    public bool IsUsable { get; init; } = true;

    /// <summary>The electrode's place, in the file's own axes and unit, where the file gives one.</summary>
    public (double X, double Y, double Z)? Position { get; init; }

    /// <summary>This channel, read as the numbers that the file stores.</summary>
    public Channel AsStored() => this with { Gain = 1, Offset = 0, Unit = "" };

    /// <summary>This channel, read in microvolts if it is a voltage, and as it is if not.</summary>
    public Channel InMicrovolts() =>
        Unit != "uV" && Microvolts(Unit) is { } factor
            ? this with { Gain = Gain * factor, Offset = Offset * factor, Unit = "uV" }
            : this;

    /// <summary>How many microvolts one <paramref name="unit"/> is, or null if it is no voltage.</summary>
    public static double? Microvolts(string unit) => unit.Trim().Replace('µ', 'u').Replace('μ', 'u').ToLowerInvariant() switch
    {
        "nv" => 1e-3,
        "uv" or "microv" or "microvolt" or "microvolts" => 1,
        "mv" or "millivolt" or "millivolts" => 1e3,
        "v" or "volt" or "volts" => 1e6,
        _ => null,
    };

    /// <summary>The rate to twelve digits, so that 3 samples in 0.1 s are 30 Hz and not 29.999999999999996.</summary>
    internal static double RateOf(string path, long samples, double seconds) => samples == 0 ? 0
        : samples / seconds is > 1e-9 and < 1e12 and var rate ? double.IsInteger(rate) ? rate : double.Parse(rate.ToString("G12"))
        : throw FileFormatException.Damaged(path, $"it has signals, but its records last {seconds} s");

    /// <summary>Maps the stored range onto the physical one, which may be inverted.</summary>
    internal Channel Calibrated(double physicalMinimum, double physicalMaximum, double storedMinimum, double storedMaximum)
    {
        var gain = (physicalMaximum - physicalMinimum) / (storedMaximum - storedMinimum);
        var offset = physicalMinimum - (storedMinimum * gain);
        return gain != 0 && double.IsFinite(gain) && double.IsFinite(offset)
            ? this with { Gain = gain, Offset = offset, StoredRange = (storedMinimum, storedMaximum) }
            : this with { IsUsable = false };
    }
}
