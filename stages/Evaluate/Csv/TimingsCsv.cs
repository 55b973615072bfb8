using System.Text;
using BciPipeline.Engine.Work;

namespace BciPipeline.Stages.Evaluate.Csv;

/// <summary>How long each method took for each subject. Kept out of scores.csv, which is the same on every run.</summary>
public static class TimingsCsv
{
    public static string Text(IEnumerable<Outcome> outcomes, Results results)
    {
        var rows = outcomes.SelectMany(outcome => (outcome.Timings?.Invoke(results) ?? []).Select(
            timing =>
                new Row([timing.Method.Name, timing.Method.AccessName, outcome.Subject, timing.Metric], timing.Value))).ToList();
        rows.Sort((x, y) => CsvText.Compare(x.Cells, y.Cells));

        var text = new StringBuilder("method,access,subject,metric,value\n");
        for (var next = 0; next < rows.Count;)
        {
            var (cells, sum) = rows[next++];
            while (next < rows.Count && CsvText.Compare(cells, rows[next].Cells) == 0)
            {
                sum += rows[next++].Value;
            }

            text.Append($"{CsvText.Cells(cells)}{sum:G6}\n");
        }

        return text.ToString();
    }

    private sealed record Row(string[] Cells, double Value);
}
