using BciPipeline.Reports;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Publishing;

/// <summary>What a finished study has to say, in whichever form it is then written.</summary>
/// <param name="FailedSubjects">Those left out by --keep-going.</param>
internal sealed record Publication(
    StudyPlan Plan,
    Provenance Provenance,
    Evaluation Evaluation,
    IReadOnlyList<string> Notices,
    IReadOnlyList<string> FailedSubjects)
{
    public IReadOnlyList<Ranking> Rankings { get; } = Ranking.All(Evaluation.Summary, Plan.Settings);

    public IReadOnlyList<Expectation> Expectations { get; } = Expectation.Judge(Plan, Evaluation.Summary);

    public bool MissesExpectations => Expectations.Any(expectation => expectation.Verdict == Verdict.Missed);

    /// <summary>What must be said wherever the numbers are shown.</summary>
    public IEnumerable<Caveat> Caveats()
    {
        if (Plan.Cohort.IsSimulated)
        {
            yield return new("Simulated data.", "These scores say nothing about real users.");
        }

        if (FailedSubjects.Count > 0)
        {
            yield return new("Partial result.", $"These subjects failed and are left out: {string.Join(", ", FailedSubjects)}.");
        }
    }

    /// <summary>The rankings and expectations for a terminal.</summary>
    public string ToText()
    {
        var lines = Caveats().Select(caveat => Markup.OneLine($"{caveat.Heading} {caveat.Text}")).ToList();
        foreach (var ranking in Rankings)
        {
            lines.AddRange(["", ranking.ToTable().ToText(), .. ranking.Notes().Select(Markup.OneLine)]);
        }

        if (Expectations.Count > 0)
        {
            lines.AddRange(["", $"Expectations: {Expectation.Tally(Expectations)}."]);
        }

        if (MissesExpectations)
        {
            lines.AddRange(
                ["", Expectation.ToTable(Expectations.Where(each => each.Verdict == Verdict.Missed)).ToText().TrimEnd()]);
        }

        return string.Join('\n', lines).TrimStart('\n') + "\n";
    }
}

internal sealed record Caveat(string Heading, string Text);
