using System.Text;
using BciPipeline.Reports.Charts;

namespace BciPipeline.Reports.Documents;

/// <summary>A part of a section. Every string that a block is given is plain text.</summary>
public abstract class Block
{
    /// <summary>The figures in the block, to be saved as files.</summary>
    internal virtual IEnumerable<Drawing> Drawings => [];

    public static string ToHtml(IReadOnlyList<Block> blocks)
    {
        var html = new StringBuilder();
        Write(html, blocks);
        return html.ToString();
    }

    internal static void Write(StringBuilder html, IReadOnlyList<Block> blocks)
    {
        foreach (var block in blocks)
        {
            block.Write(html);
            html.Append('\n');
        }
    }

    internal abstract void Write(StringBuilder html);
}

/// <summary>A figure as an SVG file. <paramref name="Name"/> is the file's stem.</summary>
public sealed record Drawing(string Name, string Svg);

public sealed class Paragraph(string text) : Block
{
    internal override void Write(StringBuilder html) => html.Append($"<p>{Markup.Escape(text)}</p>");
}

/// <summary>The main result, set apart for a reader who goes no further.</summary>
public sealed class Lead(string text) : Block
{
    internal override void Write(StringBuilder html) => html.Append($"<p class=\"lead\">{Markup.Escape(text)}</p>");
}

/// <summary>What the reader must not overlook, such as that the data are simulated.</summary>
public sealed class Callout(string heading, string text) : Block
{
    internal override void Write(StringBuilder html) =>
        html.Append($"<p class=\"callout\"><strong>{Markup.Escape(heading)}</strong> {Markup.Escape(text)}</p>");
}

/// <summary>Text that keeps its layout, such as a manifest.</summary>
public sealed class Listing(string text) : Block
{
    internal override void Write(StringBuilder html) => html.Append($"<pre>{Markup.Escape(text)}</pre>");
}

public sealed class Facts(IReadOnlyList<(string Name, string Value)> facts) : Block
{
    internal override void Write(StringBuilder html)
    {
        html.Append("<dl>");
        foreach (var (name, value) in facts)
        {
            html.Append($"<dt>{Markup.Escape(name)}</dt><dd>{Markup.Escape(value)}</dd>");
        }

        html.Append("</dl>");
    }
}

/// <summary>Blocks that stay folded until the reader asks for them.</summary>
public sealed class Folded(string summary, IReadOnlyList<Block> blocks) : Block
{
    internal override IEnumerable<Drawing> Drawings => blocks.SelectMany(block => block.Drawings);

    internal override void Write(StringBuilder html)
    {
        html.Append($"<details><summary>{Markup.Escape(summary)}</summary>\n");
        Write(html, blocks);
        html.Append("</details>");
    }
}

/// <summary>A chart and its caption. <paramref name="name"/> is the stem of its file where it is saved alone.</summary>
public sealed class Figure(string name, string caption, Chart chart) : Block
{
    private string? _svg;

    internal override IEnumerable<Drawing> Drawings => [new(name, Svg)];

    private string Svg => _svg ??= chart.ToSvg(caption);

    internal override void Write(StringBuilder html) =>
        html.Append($"<figure><div class=\"wide\">{Svg}</div><figcaption>{Markup.Escape(caption)}</figcaption></figure>");
}

/// <summary>What <see cref="Block.ToHtml"/> returned earlier, so that a cached result need not be drawn again.</summary>
public sealed class Rendered(string blocks, IReadOnlyList<Drawing> drawings) : Block
{
    internal override IEnumerable<Drawing> Drawings => drawings;

    internal override void Write(StringBuilder html) => html.Append(blocks);
}
