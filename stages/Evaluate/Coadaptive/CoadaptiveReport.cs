using BciPipeline.Engine.Work;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>The analysis of Cunha et al. (2021). What it shows for one method only is of the study's first.</summary>
internal static class CoadaptiveReport
{
    public static IEnumerable<Section> Sections(
        StudyPlan plan, IReadOnlyList<ScoredSession> planned, IReadOnlyList<Question> questions, Results results)
    {
        var done = planned.Where(each => results.Has(each.Scores)).ToList();
        if (done.Count == 0)
        {
            return [];
        }

        var subjects = done.Select(each => each.Session.Subject.Name).Distinct().ToList();
        var methods = done.GroupBy(each => each.Method.Name).Select(own => new MethodResults([.. own], subjects, results))
            .ToList();

        // A figure may be copied out of its report.
        var note = plan.Cohort.IsSimulated ? ", simulated data" : "";
        Section[] sections =
        [
            new("Adaptive against frozen", [.. StageTables.Stages(methods, note)]),
            new("Learning", [.. LearningFigures.Blocks(methods, note)]),
            new("Play of each subject", [StageTables.Subjects(methods[0], note), .. Timelines.Blocks(methods[0], results, note)]),
            new("Desynchronisation", [.. ErdFigures.Blocks(methods[0], results, note)]),
            new("Questionnaire", questions.Count == 0 ? [] : [StageTables.Questions(questions, methods[0])]),
        ];
        return sections.Where(section => section.Blocks.Count > 0);
    }
}
