namespace BciPipeline.Reports.Charts;

/// <summary>Colours that colour-blind readers can tell apart (Okabe and Ito 2008). Each comes with a marker of its own.</summary>
internal static class Palette
{
    public const string Ink = "#1c2430";
    public const string Muted = "#566070";
    public const string Grid = "#e4e8ed";

    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", Ink];
    private static readonly string[] Dashes =
        ["", " stroke-dasharray=\"7 4\"", " stroke-dasharray=\"2 3\"", " stroke-dasharray=\"8 3 2 3\""];

    private static readonly string[] Markers =
    [
        "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0z",
        "m-3-3h6v6h-6z",
        "m0-4.2l4 7h-8z",
        "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z",
        "m0 4.2l4-7h-8z",
        "m-1.2-4h2.4v2.8h2.8v2.4h-2.8v2.8h-2.4v-2.8h-2.8v-2.4h2.8z",
        "m4.2 0l-7 4v-8z",
    ];

    public static int Size => Colours.Length;

    public static string Colour(int index) => Colours[index % Size];

    public static string Dash(int index) => Dashes[index % Dashes.Length];

    /// <summary>The outline of a colour's marker around a point.</summary>
    public static string Marker(int index, double x, double y) => $"M{Canvas.R(x)} {Canvas.R(y)}{Markers[index % Size]}";
}
