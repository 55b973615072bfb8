using System.Text;
using BciPipeline.Common;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Csv;

/// <summary>Every score of a study, one to a row, sorted by the columns from left to right.</summary>
public static class ScoresCsv
{
    public const string Header = "method,access,subject,session,block,labelled,repeat,metric,value";

    public static void Write(Stream stream, IReadOnlyList<SubjectScores> folds)
    {
        var parts = folds.SelectMany(fold => fold.Scores.Groups.Select(group => new Part(
            [group.Key.Method.Name, group.Key.Method.Access, fold.Subject, group.Key.Session, group.Key.Block, $"{group.Key.Labelled}"],
            group))).ToList();
        parts.Sort((x, y) => CsvText.Compare(x.Cells, y.Cells));

        using var rows = new RowWriter(stream);
        rows.Write(Encoding.UTF8.GetBytes(Header + "\n"));
        for (var next = 0; next < parts.Count;)
        {
            var (cells, group) = parts[next++];
            while (next < parts.Count && CsvText.Compare(cells, parts[next].Cells) == 0)
            {
                group = Joined(group, parts[next++].Group);
            }

            WriteGroup(rows, Encoding.UTF8.GetBytes(CsvText.Cells(cells)), group);
        }
    }

    private static void WriteGroup(RowWriter rows, byte[] start, ScoreGroup group)
    {
        List<string> names = [];
        var order = new long[group.Values.Count];
        for (var row = 0; row < order.Length; row++)
        {
            order[row] = Scores.IndexOf(names, group.Metrics[row]);
        }

        List<string> sorted = [.. names];
        sorted.Sort(NaturalOrder.Instance);
        var places = names.ConvertAll(sorted.IndexOf);
        var cells = sorted.ConvertAll(name => Encoding.UTF8.GetBytes(CsvText.Cells(name)));

        // Repeat, metric and row as the digits of one number, so that sorting the numbers sorts the rows.
        for (var row = 0; row < order.Length; row++)
        {
            order[row] = ((group.Repeats[row] + 1L) * names.Count + places[(int)order[row]]) * order.Length + row;
        }

        Array.Sort(order);
        foreach (var key in order)
        {
            var (rest, row) = Math.DivRem(key, order.Length);
            rows.Write(start);
            rows.WriteCount(group.Repeats[(int)row]);
            rows.Write(cells[(int)(rest % names.Count)]);
            rows.EndRow(group.Values[(int)row]);
        }
    }

    private static ScoreGroup Joined(ScoreGroup first, ScoreGroup second)
    {
        var joined = new ScoreGroup(first.Key);
        joined.Repeats.AddRange(first.Repeats.Concat(second.Repeats));
        joined.Metrics.AddRange(first.Metrics.Concat(second.Metrics));
        joined.Values.AddRange(first.Values.Concat(second.Values));
        return joined;
    }

    private sealed record Part(string[] Cells, ScoreGroup Group);
}
