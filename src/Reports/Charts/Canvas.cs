using System.Text;

namespace BciPipeline.Reports.Charts;

internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>Collects SVG elements. Text is escaped here; <c>style</c> is attributes written by the charts themselves.</summary>
internal sealed class Canvas
{
    public const string Muted = $" fill=\"{Palette.Muted}\"";

    private readonly StringBuilder _svg = new();

    /// <summary>A generous guess at the width of text in the 12-pixel font, since the reader's fonts are unknown.</summary>
    public static double WidthOf(string text)
    {
        var width = 0.0;
        foreach (var c in text)
        {
            width += c >= '\u2E80'
                ? 12.5
                : char.IsUpper(c) || c is 'm' or 'w' or '+' or '%' ? 8.8 : c is ' ' or '-' or '.' ? 4.4 : 7.2;
        }

        return width;
    }

    public static double WidthOf(IEnumerable<string> texts) => texts.Select(WidthOf).DefaultIfEmpty().Max();

    /// <summary>Drops the middle of text that is too wide: names that share a beginning differ at the end.</summary>
    public static string Shorten(string text, double room)
    {
        var shortened = text;
        for (var kept = text.Length / 2; kept > 0 && WidthOf(shortened) > room; kept--)
        {
            var head = char.IsHighSurrogate(text[kept - 1]) ? kept - 1 : kept;
            var tail = char.IsLowSurrogate(text[^kept]) ? kept - 1 : kept;
            shortened = $"{text[..head]}…{text[^tail..]}";
        }

        return shortened;
    }

    /// <summary>Rounds a coordinate to a tenth of a pixel, which keeps files small.</summary>
    public static double R(double pixels) => Math.Round(pixels, 1);

    public void Line(double x1, double y1, double x2, double y2, string colour, string style = "") =>
        _svg.Append($"<path d=\"M{R(x1)} {R(y1)}L{R(x2)} {R(y2)}\" stroke=\"{colour}\"{style}/>");

    public void Rectangle(double x, double y, double width, double height, string fill) =>
        _svg.Append($"<path d=\"M{R(x)} {R(y)}H{R(x + width)}V{R(y + height)}H{R(x)}z\" fill=\"{fill}\"/>");

    public void Circle(double x, double y, double radius, string style = "") =>
        _svg.Append($"<circle cx=\"{R(x)}\" cy=\"{R(y)}\" r=\"{R(radius)}\"{style}/>");

    public void Path(string outline, string style) => _svg.Append($"<path d=\"{outline}\"{style}/>");

    /// <summary>Text whose vertical middle is at <paramref name="y"/>.</summary>
    public void Text(double x, double y, string text, Anchor anchor = Anchor.Start, string style = "")
    {
        var aligned = anchor switch { Anchor.Middle => " text-anchor=\"middle\"", Anchor.End => " text-anchor=\"end\"", _ => "" };
        _svg.Append($"<text x=\"{R(x)}\" y=\"{R(y + 4)}\"{aligned}{style}>{Markup.Escape(text)}</text>");
    }

    /// <summary>Text that reads upwards.</summary>
    public void UprightText(double x, double y, string text, Anchor anchor, string style = "") =>
        Text(x, y, text, anchor, $" transform=\"rotate(-90 {R(x)} {R(y)})\"{style}");

    /// <summary>Opens a group whose elements share a style, and a tooltip if one is given.</summary>
    public void Begin(string style, string tooltip = "") =>
        _svg.Append($"<g{style}>").Append(tooltip == "" ? "" : $"<title>{Markup.Escape(tooltip)}</title>");

    public void End() => _svg.Append("</g>\n");

    public void Place(Canvas other, double x, double y)
    {
        Begin($" transform=\"translate({R(x)} {R(y)})\"");
        _svg.Append(other._svg);
        End();
    }

    /// <summary>The drawing on white, with a margin, so that it can be read on a dark page too.</summary>
    public string ToSvg(double width, double height, string description)
    {
        const int Margin = 5;
        (width, height) = (Math.Ceiling(R(width)) + 2 * Margin, Math.Ceiling(R(height)) + 2 * Margin);
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" "
            + $"viewBox=\"{-Margin} {-Margin} {width} {height}\" role=\"img\" aria-label=\"{Markup.Escape(description)}\" "
            + $"font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"{Palette.Ink}\">"
            + $"<path d=\"M{-Margin} {-Margin}h{width}v{height}h{-width}z\" fill=\"#fff\"/>\n{_svg}</svg>";
    }
}
