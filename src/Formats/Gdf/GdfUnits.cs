namespace BciPipeline.Formats.Gdf;

/// <summary>The unit codes of ISO/IEEE 11073-10101: the low five bits are a decimal prefix, the rest a base unit.</summary>
internal static class GdfUnits
{
    public const ushort Microvolt = 4275;

    /// <summary>Null for a code that is absent or not listed here, so that the header's text is used.</summary>
    public static string? Name(ushort code)
    {
        var unit = (code & ~31) switch
        {
            512 => "-",
            544 => "%",
            736 => "degree",
            768 => "rad",
            1280 => "m",
            2496 => "Hz",
            3872 => "mmHg",
            4256 => "V",
            4288 => "Ohm",
            4384 => "K",
            6048 => "°C",
            _ => null,
        };
        var prefix =
            (code & 31) switch { 0 => "", 3 => "k", 4 => "M", 16 => "d", 17 => "c", 18 => "m", 19 => "u", 20 => "n", _ => null };
        return unit is null || prefix is null ? null : prefix + unit;
    }
}
