using System.Text;

namespace BciPipeline.Reports.Documents;

public enum Emphasis
{
    None,
    Strong,

    /// <summary>
    /// Underlined, as papers mark a difference that is not significant; in brackets where there is no underline.
    /// </summary>
    Doubtful,
}

public readonly record struct Cell(string Text, Emphasis Emphasis = Emphasis.None)
{
    public static implicit operator Cell(string text) => new(text);
}

/// <summary>A column's heading. Numbers are set flush right.</summary>
public sealed record Column(string Heading, bool IsText = false);

/// <summary>A table for the report, the terminal or a Markdown summary.</summary>
public sealed class Table(string caption, IReadOnlyList<Column> columns, IReadOnlyList<Cell[]> rows) : Block
{
    public string ToText()
    {
        var lines = new List<string[]> { Headings(Markup.OneLine) };
        foreach (var row in rows)
        {
            lines.Add(Array.ConvertAll(row, cell => Plain(cell, Markup.OneLine, strong: "")));
        }

        var widths = new int[columns.Count];
        foreach (var line in lines)
        {
            for (var i = 0; i < line.Length; i++)
            {
                widths[i] = Math.Max(widths[i], line[i].Length);
            }
        }

        var text = new StringBuilder();
        foreach (var line in lines)
        {
            for (var i = 0; i < line.Length; i++)
            {
                line[i] = columns[i].IsText ? line[i].PadRight(widths[i]) : line[i].PadLeft(widths[i]);
            }

            text.Append(string.Join("  ", line).TrimEnd()).Append('\n');
        }

        return text.ToString();
    }

    public string ToMarkdown()
    {
        var text = new StringBuilder();
        void Line(IEnumerable<string> cells) => text.Append("| ").AppendJoin(" | ", cells).Append(" |\n");
        Line(Headings(Markup.EscapeMarkdown));
        Line(columns.Select(column => column.IsText ? ":--" : "--:"));
        foreach (var row in rows)
        {
            Line(Array.ConvertAll(row, cell => Plain(cell, Markup.EscapeMarkdown, strong: "**")));
        }

        return caption == "" ? text.ToString() : $"{text}\n{Markup.EscapeMarkdown(caption)}\n";
    }

    internal override void Write(StringBuilder html)
    {
        html.Append($"<figure><figcaption>{Markup.Escape(caption)}</figcaption><div class=\"wide\"><table>\n<thead><tr>");
        foreach (var column in columns)
        {
            html.Append($"<th scope=\"col\"{Class(column)}>{Markup.Escape(column.Heading)}</th>");
        }

        html.Append("</tr></thead>\n<tbody>\n");
        foreach (var row in rows)
        {
            html.Append("<tr>");
            for (var i = 0; i < row.Length; i++)
            {
                var (open, close) = row[i].Emphasis switch
                {
                    Emphasis.Strong => ("<strong>", "</strong>"),
                    Emphasis.Doubtful => ("<u>", "</u>"),
                    _ => ("", ""),
                };
                html.Append($"<td{Class(columns[i])}>{open}{Markup.Escape(row[i].Text)}{close}</td>");
            }

            html.Append("</tr>\n");
        }

        html.Append("</tbody></table></div></figure>");
    }

    private static string Class(Column column) => column.IsText ? " class=\"text\"" : "";

    private static string Plain(Cell cell, Func<string, string> escape, string strong) => cell.Emphasis switch
    {
        Emphasis.Strong when cell.Text != "" => strong + escape(cell.Text) + strong,
        Emphasis.Doubtful => $"({escape(cell.Text)})",
        _ => escape(cell.Text),
    };

    private string[] Headings(Func<string, string> escape) => [.. columns.Select(column => escape(column.Heading))];
}
