using System.Globalization;
using BciPipeline.Common;
using BciPipeline.Stages.Evaluate.Summaries;
using CsvHelper;

namespace BciPipeline.Stages.Evaluate.Csv;

/// <summary>Reads scores.csv back, also as a spreadsheet saves it. It goes row by row, since there may be millions.</summary>
public static class ScoresReader
{
    private static readonly string[] Columns = ScoresCsv.Header.Split(',');

    public static IReadOnlyList<SubjectScores> Read(string path)
    {
        var options = new CsvReaderOptions { TrackLineNumbers = true, PoolStrings = true };
        using var reader = CsvReader.FromText(TextDecoding.Decode(File.ReadAllBytes(path)), options);
        var subjects = new OrderedDictionary<string, Scores>();
        try
        {
            var header = reader.Headers.Select(name => name.Trim().ToLowerInvariant()).ToList();
            var places = Array.ConvertAll(Columns, name => header.IndexOf(name) is >= 0 and var place
                ? place
                : throw new InputException($"{path} has no column '{name}'. A file of scores starts with {ScoresCsv.Header}"));
            while (reader.Read())
            {
                if (!reader.RawRecord.Trim(",;\t \r\n"u8).IsEmpty)
                {
                    Add(subjects, reader.FieldCount == header.Count
                        ? Array.ConvertAll(places, place => CsvText.Restore(reader.GetString(place)))
                        : throw new FormatException($"there are {reader.FieldCount} cells for {header.Count} columns"));
                }
            }
        }
        catch (Exception error) when (error is FormatException or CsvFormatException)
        {
            throw new InputException(
                $"{path}, line {reader.LineNumber}: {error.Message.TrimEnd('.')}. Mend the row, or run the study again.", error);
        }

        return subjects.Values.Any(scores => scores.Groups.Any(group => group.Values.Count > 0))
            ? [.. subjects.Select(subject => new SubjectScores(subject.Key, subject.Value, Headline: ""))]
            : throw new InputException($"{path} holds no scores. Run the study again.");
    }

    private static void Add(OrderedDictionary<string, Scores> subjects, string[] cells)
    {
        var (method, subject, session, block) = (new MethodId(cells[0], cells[1]), cells[2], cells[3], cells[4]);
        var (labelled, repeat, metric, value) = (Count(cells[5]), Count(cells[6]), cells[7], Number(cells[8]));
        var scores = subjects.TryGetValue(subject, out var known) ? known : subjects[subject] = new();
        scores.For(new(method, session, block, labelled)).Add(metric, value, repeat);
    }

    private static double Number(string cell) => double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, null, out var number)
        ? number
        : throw new FormatException($"'{cell}' is not a number");

    // pandas writes a column of counts that has gaps as 4.0.
    private static int? Count(string cell) => string.IsNullOrWhiteSpace(cell) ? null
        : Number(cell) is >= 0 and var count && count == (int)count ? (int)count
        : throw new FormatException($"'{cell}' is not a count");
}
