using System.Text;
using BciPipeline.Formats.Tables;

namespace BciPipeline.Formats.Tests;

public sealed class TableTests : IDisposable
{
    private const string Clean = "onset,label\n0.5,Füße\n1250.25,\"left, hand\"\n";
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Clean, "utf-8")]
    [InlineData("\uFEFF" + Clean, "utf-8")]
    [InlineData("\uFEFF" + Clean, "utf-16")]
    [InlineData(Clean, "utf-16BE")]
    [InlineData(Clean, "latin1")]
    [InlineData("sep=;\r\nOnset (s);LABEL;\r\n0,5;Füße;\r\n;;\r\n1.250,25;left, hand;\r\n", "latin1")]
    [InlineData("Events of run 1, exported\r\rlabel\tonset\rFüße\t0.5\r\rleft, hand\t1.25025e3", "utf-8")]
    [InlineData("onset, label\n\"0,5\", Füße \n# a note\nonset,label\n\"1 250,25\", \"left, hand\"", "utf-8")]
    public void Table_ReadsAsTheCleanOne_HoweverItWasSaved(string text, string encoding)
    {
        var table = Table.Read(_folder.Save(Encoding.GetEncoding(encoding).GetBytes(text)), "onset");
        Assert.Equal([0.5, 1250.25], table.Numbers("onset"));
        Assert.Equal(["Füße", "left, hand"], table.Texts("label"));
    }

    [Theory]
    [InlineData("onset;x\n1,250;\nn/a;a", new[] { 1.25, double.NaN })]
    [InlineData("onset\tx\n1,250\t\n−2,5", new[] { 1.25, -2.5 })]
    [InlineData("onset\tx\n1,250\t\n2.5", new[] { 1250, 2.5 })]
    public void DecimalMark_IsDecidedByTheWholeColumn(string text, double[] expected) =>
        Assert.Equal(expected, Table.Read(_folder.Write("table", text), "onset").Numbers("onset"));

    [Theory]
    [InlineData("onset\tx\n1,250\ta", "line 2: in column onset, '1,250' could have a decimal comma")]
    [InlineData("onset;x\n1.5;a\n\n2,5;b", "line 4: in column onset, '2,5' has a comma, while other rows")]
    [InlineData("onset,x\n1,5,a", "line 2: it has 3 cells")]
    [InlineData("onset,x\n1,\"a\n2,b", "line 2: a quotation mark")]
    [InlineData("onset,x\nsoon,a", "'soon' is not a number")]
    [InlineData("onset,Onset\n1,2", "more than one column")]
    [InlineData("1,a\n2,b", "names a column onset")]
    [InlineData("PK\u0003\u0004", "Save it as CSV")]
    public void DoubtfulTable_IsRefusedWithItsCause(string text, string message) => Assert.Contains(
        message,
        Assert.Throws<FileFormatException>(() => Table.Read(_folder.Write("table", text), "onset").Numbers("onset")).Message);
}
