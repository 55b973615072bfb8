using BciPipeline.Common;

namespace BciPipeline.Stages.Evaluate.Csv;

/// <summary>Text as a cell of a CSV file.</summary>
internal static class CsvText
{
    /// <summary>Quotes where needed, and puts an apostrophe before what a spreadsheet would run as a formula.</summary>
    public static string Cell(string text)
    {
        var inert = NeedsApostrophe(text) ? "'" + text : text;
        return inert.AsSpan().ContainsAny(",\"\r\n") ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }

    /// <summary>Cells with a comma after each.</summary>
    public static string Cells(params string[] texts) => string.Join(',', Array.ConvertAll(texts, Cell)) + ",";

    /// <summary>Takes off the apostrophe that <see cref="Cell"/> put on.</summary>
    public static string Restore(string cell) => cell is ['\'', .. var text] && NeedsApostrophe(text) ? text : cell;

    /// <summary>The order of rows: by the first text that differs, with numbers in it counted as numbers.</summary>
    public static int Compare(string[] x, string[] y)
    {
        for (var i = 0; i < x.Length; i++)
        {
            if (x[i] != y[i])
            {
                return NaturalOrder.Instance.Compare(x[i], y[i]);
            }
        }

        return 0;
    }

    private static bool NeedsApostrophe(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
