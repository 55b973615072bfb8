using System.Text;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Evaluate.Csv;

/// <summary>
/// Every decision of a study. The probability is the second class's where there are two, and else the predicted one's.
/// </summary>
public static class PredictionsCsv
{
    public static void Write(Stream stream, IEnumerable<Outcome> outcomes, Results results)
    {
        var parts = outcomes.SelectMany(outcome => (outcome.Predictions?.Methods ?? []).Select(each => new Part(
            [each.Method.Name, each.Method.AccessName, outcome.Subject, outcome.Predictions!.Session],
            outcome.Predictions,
            each))).ToList();
        parts.Sort((x, y) => CsvText.Compare(x.Cells, y.Cells));

        using var rows = new RowWriter(stream);
        rows.Write("method,access,subject,session,block,labelled,repeat,trial,window,label,predicted,probability\n"u8);
        foreach (var (cells, fold, (_, predictions, variant)) in parts)
        {
            var (start, labels) = (Bytes(cells), results.Read(fold.Labels));
            var blocks = fold.BlockOfTrial?.Select(block => Bytes(block)).ToArray();
            var sets = results.Read(predictions).Sets.Where(set => set.Variant == variant);
            foreach (var set in sets.OrderBy(set => set.Labelled).ThenBy(set => set.Repeat))
            {
                WriteSet(rows, start, blocks, set, labels);
            }
        }
    }

    private static void WriteSet(RowWriter rows, byte[] start, byte[][]? blocks, PredictionSet set, Labels labels)
    {
        var classes = labels.Classes.Select(name => Bytes(name)).ToArray();
        var probabilities = new float[classes.Length];
        var (trials, odds) = (set.Trials.ToArray(), classes.Length - 1);
        foreach (var row in Enumerable.Range(0, trials.Length).OrderBy(row => trials[row]))
        {
            var logOdds = set.LogOdds.Span.Slice(row * odds, odds);
            var predicted = ClassificationScoring.Decide(logOdds);
            ClassificationScoring.Softmax(logOdds, probabilities);
            rows.Write(start);
            rows.Write(blocks is null ? ","u8 : blocks[trials[row]]);
            rows.WriteCount(set.Labelled ?? ScoreGroup.None);
            rows.WriteCount(set.Repeat ?? ScoreGroup.None);
            rows.WriteCount(trials[row]);
            rows.WriteCount(set.Windows.IsEmpty ? ScoreGroup.None : set.Windows.Span[row]);
            rows.Write(classes[labels.Values[trials[row]]]);
            rows.Write(classes[predicted]);
            rows.EndRow(probabilities[classes.Length == 2 ? 1 : predicted]);
        }
    }

    private static byte[] Bytes(params string[] cells) => Encoding.UTF8.GetBytes(CsvText.Cells(cells));

    private sealed record Part(string[] Cells, FoldPredictions Fold, MethodPredictions Method);
}
