using System.CommandLine;
using BciPipeline.Cli.Running;
using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Models;

namespace BciPipeline.Cli.Models;

internal static class ExportCommand
{
    private static readonly Option<string> Method =
        new("--method") { HelpName = "NAME", Description = "The method to fit, if the manifest has several." };

    private static readonly Option<string> Access =
        new("--access") { HelpName = "NAME", Description = "The method's access, if the manifest has it with several." };

    private static readonly Option<string> Onnx =
        new("--onnx") { HelpName = "FILE", Description = "Also writes the network alone, as ONNX." };

    private static readonly Option<string> Out =
        new("--out") { HelpName = "FILE", Description = "The model to write.", DefaultValueFactory = _ => "model.json" };

    public static Command Create()
    {
        var command = new Command("export", "Fit one method on all subjects, and write it as a file for predict.")
        {
            RunCommands.Manifest, Method, Access, Out, Onnx,
            RunCommands.Data, RunCommands.Set, CommonOptions.Workspace, RunCommands.Jobs,
        };
        command.SetAction(parsed => Export(parsed, new RunRequest
        {
            Manifest = parsed.GetRequiredValue(RunCommands.Manifest),
            Data = parsed.GetValue(RunCommands.Data),
            Workspace = parsed.GetRequiredValue(CommonOptions.Workspace),
            Overrides = parsed.GetValue(RunCommands.Set) ?? [],
            Methods = parsed.GetValue(Method) is { } method ? [method] : [],
            Jobs = RunCommands.JobsOf(parsed),
        }));
        return command;
    }

    private static void Export(ParseResult parsed, RunRequest request)
    {
        var (path, onnx) = (parsed.GetRequiredValue(Out), parsed.GetValue(Onnx));
        if (onnx is not null && (Directory.Exists(onnx) || Path.GetFullPath(onnx) == Path.GetFullPath(path)))
        {
            throw new InputException($"--onnx {onnx}: this is a folder or the model itself. Name a file, such as model.onnx.");
        }

        if (Directory.Exists(path))
        {
            throw new InputException($"--out {path}: this is a folder. Name a file, such as {Path.Combine(path, "model.json")}.");
        }

        var (manifest, workspace) = (ManifestSource.Load(request), new Workspace(request.Workspace));
        using var inUse = WorkspaceLock.Shared(workspace, Console.Error.WriteLine, Shell.Cancellation);
        var export = ModelExport.Create(manifest, workspace, request.Options, parsed.GetValue(Access), Shell.Cancellation);
        if (onnx is not null && export.Plan.Onnx is null)
        {
            throw new InputException($"--onnx holds one network, which {export.Study.Methods[0].Name} is not. Leave it out.");
        }

        var (units, results) = (export.Units, Results.Find(workspace.Store, export.Units, request.Jobs));
        using var progress = new Progress();
        var builder = new Builder(results, new LocalExecutor(workspace, request.Jobs), progress, Shell.Cancellation);
        if (builder.Build(units) is [var failure, ..])
        {
            throw new UnitFailedException(failure);
        }

        progress.Conclude(builder.Made.Count, units.Count);
        Shell.Notify(Notice.Summarise(export.Study.Graph.Notices.Concat(results.NoticesOf(units))));
        var model = builder.Repairing(() => export.Read(results));
        model.Save(path);
        if (onnx is not null)
        {
            var network = builder.Repairing(() => File.ReadAllBytes(export.Plan.Onnx!(results)));
            AtomicFile.Write(onnx, stream => stream.Write(network));
        }

        Console.WriteLine(
            $"{path}: {model.Method}, fitted on {model.Subjects} {(model.IsSimulated ? "simulated " : "")}subjects.");
    }
}
