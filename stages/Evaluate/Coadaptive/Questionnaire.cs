using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Formats.Tables;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>One question's answers after each stage, subject by subject; NaN where there is none.</summary>
internal sealed record Question(string Name, IReadOnlyList<string> Subjects, double[] Adaptive, double[] Frozen);

/// <summary>Reads a table with a row for each subject and stage, and a column of numbers for each question.</summary>
internal static class Questionnaire
{
    private const string SubjectColumn = "subject", StageColumn = "stage";

    public static Setting<string> File { get; } = new(
        "evaluate.questionnaire", ValueKind.Path,
        "A CSV file with the columns subject, stage (adaptive or frozen) and one per question.")
    { StudyWide = true };

    public static IReadOnlyList<Question> Read(StudyPlan plan)
    {
        if (!plan.Settings.Has(File))
        {
            return [];
        }

        var table = Table.Read(plan.Settings.Get(File), SubjectColumn);
        var (subjects, stages) = (table.Texts(SubjectColumn), table.Texts(StageColumn));
        var rows = new Dictionary<(string Subject, bool IsFrozen), int>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var isFrozen = stages[row].ToLowerInvariant() switch
            {
                CoadaptiveScoring.Adaptive => false,
                CoadaptiveScoring.Frozen or "fixed" => true,
                _ => throw table.Error(row, $"the stage is '{stages[row]}'. Write adaptive or frozen."),
            };
            if (subjects[row] == "")
            {
                throw table.Error(row, "it names no subject.");
            }

            if (!rows.TryAdd((subjects[row].ToUpperInvariant(), isFrozen), row))
            {
                throw table.Error(row, $"{subjects[row]} has a second {stages[row]} row. Remove one.");
            }
        }

        var paired = rows.Keys.Where(key => key.IsFrozen && rows.ContainsKey((key.Subject, false))).Select(key => key.Subject)
            .ToList();
        var questions = table.Columns.Where(name => name != "" && !IsKey(name)).ToList();
        if (paired.Count == 0 || questions.Count == 0)
        {
            throw new InputException(
                $"{table.Path} needs a column for each question, and for some subject a row for both stages.");
        }

        foreach (var (_, row) in rows.Where(entry => !paired.Contains(entry.Key.Subject)))
        {
            plan.Graph.Notice("the questionnaire has only one stage, so it is left out of the comparison.", subjects[row]);
        }

        return questions.ConvertAll(name =>
        {
            var answers = table.Numbers(name);
            double[] After(bool isFrozen) => [.. paired.Select(subject => answers[rows[(subject, isFrozen)]])];
            return new Question(name, paired, After(isFrozen: false), After(isFrozen: true));
        });
    }

    private static bool IsKey(string column) => column.ToLowerInvariant() is SubjectColumn or StageColumn;
}
