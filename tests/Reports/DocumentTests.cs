using BciPipeline.Reports.Documents;

namespace BciPipeline.Reports.Tests;

public class DocumentTests
{
    private static readonly Table Sample = new(
        "",
        [new("method", IsText: true), new("gain")],
        [[new("a|b", Emphasis.Strong), "12.5"], ["line\nbreak", new("0.1", Emphasis.Doubtful)]]);

    [Fact]
    public void Html_EscapesEveryText()
    {
        const string Text = "<x>&\"";
        Block[] blocks =
        [
            new Paragraph(Text), new Callout(Text, Text), new Listing(Text), new Facts([(Text, Text)]),
            new Folded(Text, [new Table(Text, [new(Text)], [[Text]])]),
        ];

        var html = new Document(Text, blocks, [new(Text, [])]).ToHtml();

        Assert.DoesNotContain("<x>", html);
        Assert.Equal(14, html.Split("&lt;x&gt;&amp;&quot;").Length - 1);
    }

    [Fact]
    public void Table_AlignsItsColumns_AsText() =>
        Assert.Equal("method       gain\na|b          12.5\nline break  (0.1)\n", Sample.ToText());

    [Fact]
    public void Table_KeepsItsCells_InMarkdown() =>
        Assert.Equal("| method | gain |\n| :-- | --: |\n| **a\\|b** | 12.5 |\n| line break | (0.1) |\n", Sample.ToMarkdown());
}
