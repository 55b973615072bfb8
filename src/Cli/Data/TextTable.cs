namespace BciPipeline.Cli.Data;

internal static class TextTable
{
    /// <summary>Prints rows in aligned columns. Control characters from a file never reach the terminal.</summary>
    public static void Print(IEnumerable<string[]> rows)
    {
        var cells = rows
            .Select(row => Array.ConvertAll(row, cell => string.Concat(cell.Select(c => char.IsControl(c) ? ' ' : c)))).ToList();
        var widths = Enumerable.Range(0, cells[0].Length).Select(column => cells.Max(row => row[column].Length)).ToList();
        Console.WriteLine(string.Join(
            '\n', cells.Select(row => string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd())));
    }
}
