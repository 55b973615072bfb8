using System.Text;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Work;
using BciPipeline.Stages;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Running;

/// <summary>Prints the units that a command ran, or would run.</summary>
internal static class UnitListing
{
    public static void PrintIds(IReadOnlyList<Unit> units, IReadOnlyList<Unit> made, bool json) => Console.Out.Write(json
        ? AsJson(units, made.Distinct().ToDictionary(unit => unit, _ => "it was missing"))
        : string.Concat(units.Select(unit => unit.Id + "\n")));

    public static void PrintDryRun(StudyPlan plan, IReadOnlyList<Unit> units, Results results, bool json)
    {
        var explanation = new Explanation(plan.Workspace.Store, results);
        var reasons = units.Where(unit => !results.Has(unit)).ToDictionary(unit => unit, explanation.Why);
        Shell.Notify(Notice.Summarise(plan.Graph.Notices));
        Console.Out.Write(json ? AsJson(units, reasons) : AsText(units, reasons));
    }

    private static string AsText(IReadOnlyList<Unit> units, Dictionary<Unit, string> reasons)
    {
        var text = new StringBuilder();
        foreach (var stage in StageNames.InOrder)
        {
            var own = units.Where(unit => unit.Stage == stage).ToList();
            var pending = own.FindAll(reasons.ContainsKey);
            if (own.Count > 0)
            {
                text.AppendLine($"{stage,-11} {pending.Count} to run, {own.Count - pending.Count} cached");
            }

            foreach (var kind in pending.GroupBy(unit => unit.Recipe.Kind))
            {
                foreach (var line in Notice.Summarise(kind.Select(unit => new Notice(reasons[unit], unit.Name))))
                {
                    text.AppendLine($"  {kind.Key} {line}");
                }
            }
        }

        return text.AppendLine(reasons.Count == 0 ? "Nothing to run." : $"{reasons.Count} of {units.Count} units would run.").ToString();
    }

    private static string AsJson(IReadOnlyList<Unit> units, Dictionary<Unit, string> reasons) => units.ToJsonArray(unit => new JsonObject
    {
        ["id"] = unit.Id,
        ["stage"] = unit.Stage,
        ["kind"] = unit.Recipe.Kind,
        ["name"] = unit.Name,
        ["reused"] = !reasons.ContainsKey(unit),
        ["reason"] = reasons.GetValueOrDefault(unit),
    }).ToJsonString() + "\n";
}
