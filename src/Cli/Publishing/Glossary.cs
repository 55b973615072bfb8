using BciPipeline.Decoding;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Publishing;

/// <summary>Explains a study's names to a reader who does not have the tool.</summary>
internal static class Glossary
{
    public static string Meaning(Access access) => access switch
    {
        Access.None => "one test trial or window at a time, and keeps nothing",
        Access.Unlabelled => "calibration data without labels",
        Access.Labelled => "calibration data with labels",
        Access.Transductive => "the labelled trials, and all test trials without their labels",
        Access.Stream => "the test stream so far, without labels",
        _ => "the stream so far, and each trial's label once it has ended",
    };

    /// <summary>The parts that the study's methods are made of, with their sources.</summary>
    public static IEnumerable<Block> Of(Design design)
    {
        bool IsUsed(MethodPart part) => design.Methods.Any(method => design.Level(method, part.Setting.Key) == part.Name);
        var parts = Families.All
            .Where(family => design.Methods.Any(method => design.SettingsOf(method).ContainsKey(family.Selector.Key)))
            .SelectMany(family => family.Parts)
            .Where(part => part.Name != "none" && IsUsed(part))
            .DistinctBy(part => part.Name)
            .Select(part => (part.Name, part.Citation == "" ? part.Summary : $"{part.Summary} ({part.Citation})"))
            .ToList();
        return parts.Count == 0 ? [] : [new Folded("What the methods' names mean", [new Facts(parts)])];
    }
}
