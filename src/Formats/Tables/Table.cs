using System.Text;
using BciPipeline.Common;
using BciPipeline.Formats.Samples;
using CsvHelper;

namespace BciPipeline.Formats.Tables;

/// <summary>
/// A CSV or TSV file, however a person or a spreadsheet saved it: any encoding and line ending; tabs, semicolons, commas
/// or bars; titles above the header; empty rows; and names in any letter case.
/// </summary>
public sealed class Table
{
    private const int LinesAboveHeader = 50;
    private static readonly char[] Delimiters = ['\t', ';', ',', '|'];
    private static readonly char[] Invisible = [' ', '\t', '\n', '\u00A0', '\u200B', '\uFEFF'];

    private readonly char _delimiter;
    private readonly List<Row> _rows;

    private Table(string path, char delimiter, string[] columns, List<Row> rows) =>
        (Path, _delimiter, Columns, _rows) = (path, delimiter, columns, rows);

    public string Path { get; }

    public IReadOnlyList<string> Columns { get; }

    public int RowCount => _rows.Count;

    /// <param name="landmarks">Names of columns. The header is the first row that holds one of them.</param>
    public static Table Read(string path, params IReadOnlyList<string> landmarks)
    {
        var text = Encoding.UTF8.GetBytes(ReadText(path));
        bool IsHeader(Row row) => row.Cells.Any(cell => landmarks.Any(name => Key(name) == Key(cell)));
        var (delimiter, header) = Delimiters
            .Select(delimiter =>
                (Delimiter: delimiter, Header: Parse(text, delimiter).Take(LinesAboveHeader).Where(IsHeader).MaxBy(Width)))
            .MaxBy(candidate => candidate.Header is null ? 0 : Width(candidate.Header));
        if (header is null)
        {
            throw new FileFormatException(
                path, $"no row near its top names a column {string.Join(" or ", landmarks)}. Add a header that does.");
        }

        // Files that were joined end to end repeat their header.
        var rows = Parse(text, delimiter).Where(row => row.Line > header.Line && !row.Cells.SequenceEqual(header.Cells)).ToList();
        var table = new Table(path, delimiter, header.Cells, rows);
        bool HoldsRows(string cell) => cell.Contains('\n') && cell.Split('\n')[1].Count(delimiter) >= Width(header) - 1;
        if (rows.FindIndex(row => Width(row) > Width(header) || row.Cells.Any(HoldsRows)) is >= 0 and var wrong)
        {
            throw table.Error(wrong, Width(rows[wrong]) > Width(header)
                ? $"it has {Width(rows[wrong])} cells, but the header has {Width(header)}. "
                    + $"Quote a value that holds '{delimiter}'."
                : "a quotation mark is opened and swallows the rows after it. Close or remove it.");
        }

        return table;
    }

    /// <summary>
    /// The first of <paramref name="names"/> that is a column, whatever its letter case and a unit such as "(s)".
    /// </summary>
    public string? Find(params IEnumerable<string> names) =>
        names.FirstOrDefault(name => Columns.Any(column => Key(column) == Key(name)));

    /// <summary>The cells of a column, trimmed; empty where a value is missing.</summary>
    public string[] Texts(string column)
    {
        var index = Columns.Index().Where(entry => Key(entry.Item) == Key(column)).ToList() switch
        {
            [var only] => only.Index,
            [] => throw new FileFormatException(Path, $"it has no column {column}. It has {string.Join(", ", Columns)}."),
            _ => throw new FileFormatException(Path, $"it has more than one column {column}. Rename or remove one."),
        };
        return [.. _rows.Select(row => row.Cells.ElementAtOrDefault(index) is { } cell && !IsMissing(cell) ? cell : "")];
    }

    /// <summary>The numbers of a column, with decimal points or commas; NaN where a value is missing.</summary>
    public double[] Numbers(string column) =>
        NumberColumn.Parse(
            Texts(column), commaIsUsual: _delimiter == ';', (row, problem) => Error(row, $"in column {column}, {problem}"));

    /// <summary>An error that names the file and the line of a row, which counts from 0.</summary>
    public FileFormatException Error(int row, string problem) => new($"{Path}, line {_rows[row].Line}", problem);

    private static bool IsMissing(string cell) => cell.ToUpperInvariant() is "N/A" or "NA" or "NAN" or "NULL" or "#N/A" or "-";

    private static int Width(Row row) => Array.FindLastIndex(row.Cells, cell => cell != "") + 1;

    private static string Key(string name) =>
        string.Concat(name.ToLowerInvariant().Replace("(s)", "").Replace("[s]", "").Where(char.IsLetterOrDigit));

    private static string ReadText(string path)
    {
        using var file = new BinaryFile(path);
        Limits.Check(path, file.Length, Limits.TextBytes, "bytes of text");
        var bytes = file.Read(0, (int)file.Length, "its text");
        var impostor = bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]
            ? "this is a spreadsheet's own file, not text. Save it as CSV."
            : FileKinds.Impostor(bytes.AsSpan(0, Math.Min(bytes.Length, 512)));
        return impostor is null
            ? TextDecoding.Decode(bytes).ReplaceLineEndings("\n").TrimEnd('\u001A', '\0')
            : throw new FileFormatException(path, impostor);
    }

    private static IEnumerable<Row> Parse(byte[] utf8, char delimiter)
    {
        var options =
            new CsvReaderOptions { Separator = delimiter, HasHeader = false, TrimWhitespace = true, TrackLineNumbers = true };
        using var reader = CsvReader.Create(utf8, options);
        while (reader.Read())
        {
            var cells = Enumerable.Range(0, reader.FieldCount).Select(field => reader.GetString(field).Trim(Invisible)).ToArray();
            var row = new Row(reader.LineNumber, cells);
            if (Width(row) > (cells is [['#', ..], ..] ? 1 : 0))
            {
                yield return row;
            }
        }
    }

    private sealed record Row(long Line, string[] Cells);
}
