using System.Runtime.InteropServices;
using BciPipeline.Common;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Publishing;

/// <summary>Sets the evaluate stage's sections between what was run and where it came from.</summary>
internal static class StudyReport
{
    public static Document Compose(Publication study, IEnumerable<Section> ofFamilies)
    {
        List<Block> opening = [.. study.Caveats().Select(caveat => new Callout(caveat.Heading, caveat.Text))];
        if (study.MissesExpectations)
        {
            opening.Add(new Callout("Expectations missed.", $"{Expectation.Tally(study.Expectations)}."));
        }

        if (study.Plan.Settings.Has(StudySettings.Description))
        {
            opening.Add(new Paragraph(study.Plan.Settings.Get(StudySettings.Description)));
        }

        opening.AddRange(study.Rankings.Select(ranking => new Lead(ranking.Finding())));
        List<Section> sections = [WhatWasRun(study), .. study.Evaluation.Sections, .. ofFamilies];
        if (study.Expectations.Count > 0)
        {
            sections.Add(new(
                "Expectations",
                [new Paragraph($"{Expectation.Tally(study.Expectations)}."), Expectation.ToTable(study.Expectations)]));
        }

        return new(study.Plan.Name, opening, [.. sections, Origins(study)]);
    }

    private static Section WhatWasRun(Publication study)
    {
        var (cohort, design, summary) = (study.Plan.Cohort, study.Provenance.Design, study.Evaluation.Summary);
        var subjects = $"{summary.Subjects.Count} tested"
            + (cohort.Subjects.Count > summary.Subjects.Count ? $", of {cohort.Subjects.Count}" : "");
        List<(string Name, string Value)> facts =
        [
            ("Data", cohort.IsSimulated ? $"{cohort.Dataset} (simulated)" : cohort.Dataset),
            ("Subjects", summary.Tested is { } tested ? $"{subjects}, typically on {tested.Count} trials each" : subjects),
            ("Classes", string.Join(", ", cohort.Classes)),
            ("Methods", $"{study.Plan.Methods.Count}"),
            .. design.Factors.Where(factor => factor.Values.Count > 1)
                .Select(factor => (factor.Key, string.Join(", ", factor.Values))),
            .. study.Plan.Methods.DistinctBy(method => method.Access).Select(
                method => ($"Access: {method.AccessName}", $"Of the new user, a method sees {Glossary.Meaning(method.Access)}.")),
        ];
        facts.RemoveAll(fact => fact.Value == "");
        var shared = design.Shared.Select(setting => (setting.Key, setting.Value)).ToList();
        shared.AddRange(design.Factors.Where(factor => factor.Values.Count == 1)
            .Select(factor => (factor.Key, $"{factor.Values[0]}, where it applies")));
        return new(
            "What was run",
            [
                new Facts(facts),
                .. Glossary.Of(design),
                new Folded("Other settings", [new Facts(shared)]),
                .. study.Notices.Select(notice => new Callout("Notice.", notice)),
            ]);
    }

    private static Section Origins(Publication study) => new(
        "Provenance",
        [
            new Facts(
            [
                ("Started", $"{study.Provenance.Started:yyyy-MM-dd HH:mm} UTC"),
                ("Tool", $"{Tool.Name} {Tool.Version}"),
                ("Runtime", $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}"),
                ("Manifest", Path.GetFileName(study.Plan.Manifest.Path)),
                ("Git commit", study.Provenance.Checkout?.Commit ?? "none found"),
                ("Data digest", study.Plan.Cohort.Digest),
                ("Result artifact", study.Evaluation.Artifact.Id),
            ]),
            new Folded(
                $"The resolved manifest, which '{Tool.Name} run' takes as it is",
                [new Listing(study.Provenance.ResolvedManifest)]),
        ]);
}
