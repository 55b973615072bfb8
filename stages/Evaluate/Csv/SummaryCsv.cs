using System.Text;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Csv;

/// <summary>The mean over subjects, with its 95% interval, of every method, budget and metric.</summary>
internal static class SummaryCsv
{
    public static string Text(Summary summary)
    {
        var rows = summary.Scores.SelectMany(scores => scores.Values.Select((values, i) => new Row(
            [scores.Method.Name, scores.Method.Access, scores.Budgets[i] < 0 ? "" : $"{scores.Budgets[i]}", scores.Metric],
            values))).ToList();
        rows.Sort((x, y) => CsvText.Compare(x.Cells, y.Cells));

        var text = new StringBuilder("method,access,labelled,metric,subjects,mean,sd,low,high\n");
        foreach (var (cells, values) in rows)
        {
            var (count, mean, deviation, low, high) = MethodScores.Estimate(values);
            text.Append($"{CsvText.Cells(cells)}{count},{Number(mean)},{Number(deviation)},{Number(low)},{Number(high)}\n");
        }

        return text.ToString();
    }

    private static string Number(double value) => double.IsNaN(value) ? "" : value.ToString("G8");

    private sealed record Row(string[] Cells, double[] Values);
}
