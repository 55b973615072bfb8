using System.CommandLine;
using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Datasets.Guessing;
using BciPipeline.Datasets.Layouts;
using BciPipeline.Datasets.Layouts.Own;
using BciPipeline.Engine.Manifests;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Data;

internal static class InitCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A folder of recordings." };
        var manifest = new Option<string>("--out")
        {
            HelpName = "FILE",
            Description = "The manifest to write.",
            DefaultValueFactory = _ => "study.yaml",
        };
        var rate = new Option<double?>("--rate")
        {
            HelpName = "HZ",
            Description = "The sampling rate of arrays that do not give it.",
        };
        var command = new Command("init", "Write a working manifest for a folder of recordings.") { folder, manifest, rate };
        command.SetAction(
            parsed => Init(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(manifest), parsed.GetValue(rate)));
        return command;
    }

    private static void Init(string root, string manifest, double? rate)
    {
        if (Path.Exists(manifest))
        {
            throw new InputException($"{manifest} exists. Delete it, or name another file with --out.");
        }

        var folder = new DataFolder(root);
        var description = LayoutCatalogue.Find(folder, new()) is null ? Guess(folder) with { Rate = rate } : new();
        if (description is { Variables: { Signal: not null, Rate: null }, Rate: null })
        {
            throw new InputException($"The arrays in {root} do not seem to give their sampling rate. Give it with --rate.");
        }

        var dataset = new Dataset(root, new() { Classes = [Classes.LeftHand, Classes.RightHand] }, description);
        var files = DescribeCommand.Read(dataset, new(), checkSamples: false);
        var path = Path.IsPathRooted(root)
            ? root
            : Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(manifest))!, root);
        var draft = new FirstManifest(path, description, files);
        AtomicFile.WriteText(manifest, draft.ToYaml(new DirectoryInfo(root).Name));
        foreach (var subject in draft.Excluded)
        {
            var broken = Array.Find(files, file => file.File.Subject == subject && file.Error is not null);
            Shell.Warn($"{subject} is excluded: {broken?.Error ?? "a class has no trials."}");
        }

        var cohort = Plan(manifest).Plan.Cohort;
        var subjects = Selection.Abridge([.. cohort.Subjects.Select(each => each.Name)]);
        Console.WriteLine($"Wrote {manifest}: {string.Join(" against ", cohort.Classes)} for {subjects}.");
        Console.WriteLine($"Check its guesses, then: {Tool.Name} run {manifest}");
    }

    private static FileDescription Guess(DataFolder folder)
    {
        var recordings = PatternGuess.Recordings(folder);
        string PatternOf(IEnumerable<string> paths) => PatternGuess.Of([.. paths.Select(folder.Relative)]);

        // An .npy file holds one array, so its labels are in another.
        var labels = recordings.FindAll(path => Path.GetFileName(path).ToLowerInvariant().Split('_', '-', '.') is [.. var words, "npy"]
            && words.Any(word => word is "y" or "label" or "labels"));
        var signals = labels.Count * 2 == recordings.Count ? [.. recordings.Except(labels)] : recordings;
        using var recording = signals[0].EndsWith(".mat", StringComparison.OrdinalIgnoreCase)
            ? RecordingFile.OpenUnlessArrays(signals[0])
            : null;
        using var arrays = recording is null && Path.GetExtension(signals[0]).ToUpperInvariant() is ".MAT" or ".NPY" or ".NPZ"
            ? ArrayFile.Open(signals[0])
            : null;
        var parts = arrays is null ? new() : VariableGuess.Of(arrays);
        return parts with
        {
            Pattern = PatternOf(signals),
            EventPattern = signals == recordings ? null : PatternOf(labels),
        };
    }

    /// <summary>Checks the manifest as a dry run does, which writes nothing.</summary>
    private static Study Plan(string manifest)
    {
        try
        {
            var options = new StudyOptions([], Environment.ProcessorCount, DryRun: true);
            return Study.Create(Manifest.Load(manifest, Families.Settings, []), new(".bci"), options, Shell.Cancellation);
        }
        catch (InputException error)
        {
            throw new InputException($"Wrote {manifest}, but it needs your help. {error.Message}", error);
        }
    }
}
