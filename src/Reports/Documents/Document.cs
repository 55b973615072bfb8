using System.Text;

namespace BciPipeline.Reports.Documents;

/// <summary>A report. It becomes one HTML file that runs no script and loads nothing.</summary>
public sealed record Document(string Title, IReadOnlyList<Block> Opening, IReadOnlyList<Section> Sections)
{
    public string ToHtml()
    {
        using var style = new StreamReader(typeof(Document).Assembly.GetManifestResourceStream("report.css")!);
        var html = new StringBuilder();
        html.Append($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Markup.Escape(Title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header>
            <h1>{Markup.Escape(Title)}</h1>

            """);
        Block.Write(html, Opening);
        html.Append("<nav>");
        for (var i = 0; i < Sections.Count; i++)
        {
            html.Append($"<a href=\"#section-{i + 1}\">{Markup.Escape(Sections[i].Title)}</a> ");
        }

        html.Append("</nav>\n</header>\n<main>\n");
        for (var i = 0; i < Sections.Count; i++)
        {
            html.Append($"<section id=\"section-{i + 1}\">\n<h2>{Markup.Escape(Sections[i].Title)}</h2>\n");
            Block.Write(html, Sections[i].Blocks);
            html.Append("</section>\n");
        }

        return html.Append("</main>\n</body>\n</html>\n").ToString();
    }
}

public sealed record Section(string Title, IReadOnlyList<Block> Blocks)
{
    public IEnumerable<Drawing> Drawings => Blocks.SelectMany(block => block.Drawings);
}
