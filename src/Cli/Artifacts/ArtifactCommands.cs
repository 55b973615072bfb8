using System.CommandLine;
using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Stages;

namespace BciPipeline.Cli.Artifacts;

/// <summary><c>artifacts list|show|verify|gc|merge</c>.</summary>
internal static class ArtifactCommands
{
    public static Command Create() => new("artifacts", "Inspect, check, clean and merge workspaces.") { List(), Show(), Verify(), Collect(), Merge() };

    private static Command List()
    {
        var stage = new Option<string>("--stage") { Description = "Lists only this stage's." }.AcceptOnlyFromAmong([.. StageNames.InOrder]);
        var command = new Command("list", "List the artifacts.") { CommonOptions.Workspace, stage, CommonOptions.Json };
        command.SetAction(parsed => ArtifactViews.List(Existing(parsed), parsed.GetValue(stage), parsed.GetValue(CommonOptions.Json)));
        return command;
    }

    private static Command Show()
    {
        var id = new Argument<string>("ID") { Description = "An artifact's id, or its first characters." };
        var command = new Command("show", "Show an artifact and its lineage back to the raw files.") { id, CommonOptions.Workspace, CommonOptions.Json };
        command.SetAction(parsed => ArtifactViews.Show(Existing(parsed), parsed.GetRequiredValue(id), parsed.GetValue(CommonOptions.Json)));
        return command;
    }

    private static Command Verify()
    {
        var remove = new Option<bool>("--remove") { Description = "Removes damaged artifacts, so that the next run makes them again." };
        var command = new Command("verify", "Check every file against its hash; exit code 1 if one is damaged.") { CommonOptions.Workspace, remove };
        command.SetAction(parsed => Upkeep.Verify(Existing(parsed), parsed.GetValue(remove)));
        return command;
    }

    private static Command Collect()
    {
        var forget = new Option<string[]>("--forget") { HelpName = "STUDY", Description = "Also frees what only the study of this name uses." };
        var days = new Option<uint?>("--older-than") { HelpName = "DAYS", Description = "Also forgets studies that have not run for so long." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Says what would be freed, and frees nothing." };
        var command = new Command("gc", "Free what no study uses. Tracked runs are kept.") { CommonOptions.Workspace, forget, days, dryRun };
        command.SetAction(parsed => Upkeep.Collect(Existing(parsed), parsed.GetValue(forget) ?? [], parsed.GetValue(days), parsed.GetValue(dryRun)));
        return command;
    }

    private static Command Merge()
    {
        var sources = new Argument<string[]>("WORKSPACE") { Arity = ArgumentArity.OneOrMore, Description = "Workspaces to copy from, such as shards'." };
        var command = new Command("merge", "Copy the artifacts of other workspaces into one.") { sources, CommonOptions.Workspace };
        command.SetAction(parsed => Upkeep.Merge(
            [.. parsed.GetRequiredValue(sources).Select(Existing)], new Workspace(parsed.GetRequiredValue(CommonOptions.Workspace))));
        return command;
    }

    private static Workspace Existing(ParseResult parsed) => Existing(parsed.GetRequiredValue(CommonOptions.Workspace));

    private static Workspace Existing(string path) => new Workspace(path) is { Exists: true } workspace
        ? workspace
        : throw new InputException($"{path} is not a workspace. Name the folder that a study was given as --workspace.");
}
