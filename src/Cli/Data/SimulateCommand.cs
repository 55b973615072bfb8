using System.CommandLine;
using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Datasets.Simulation;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Cli.Data;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var usual = new SimulationSettings();
        var folder = new Argument<string>("DIR")
        {
            Description = "A new or empty folder.",
            DefaultValueFactory = _ => "data/simulated",
        };
        var subjects = Option("--subjects", "N", usual.Subjects, "Subjects; every fifth has no usable signal.");
        var sessions = Option("--sessions", "N", usual.Sessions, "Sessions of each subject.");
        var runs = Option("--runs", "N", usual.Runs, "Runs in a session.");
        var trials = Option("--trials", "N", usual.Trials, "Imagery trials in a run, each after a rest.");
        var effect = Option(
            "--effect", "SHARE", usual.Effect, "The share of its amplitude that a rhythm loses in imagery; 0 gives chance.");
        var classes = Option(
            "--classes",
            "A,B",
            string.Join(',', usual.Tasks),
            $"The imagined movements, of {string.Join(", ", Classes.Imagined)}; or {Classes.Pursuit}.");
        var seed = Option("--seed", "N", 0, "Decides the signals.");
        var layout = Option("--layout", "NAME", usual.Layout, $"Whose files to imitate: {string.Join(", ", Simulator.Layouts)}.");
        var format = Option("--format", "edf|gdf|mat", usual.Format, "The format of the bids layout's files; mat is an EEGLAB dataset.");
        var rate = new Option<int?>("--rate") { HelpName = "HZ", Description = "Samples a second; by default, as in the layout." };
        var command = new Command("simulate", "Write a simulated motor imagery cohort as ordinary data files.")
        {
            folder, subjects, sessions, runs, trials, effect, classes, seed, layout, format, rate,
        };
        command.SetAction(parsed => Simulate(parsed.GetRequiredValue(folder), new()
        {
            Subjects = parsed.GetValue(subjects),
            Sessions = parsed.GetValue(sessions),
            Runs = parsed.GetValue(runs),
            Trials = parsed.GetValue(trials),
            Effect = parsed.GetValue(effect),
            Tasks = [.. parsed.GetRequiredValue(classes).Split(',').Select(Classes.Normalise)],
            Layout = parsed.GetRequiredValue(layout).ToLowerInvariant(),
            Format = parsed.GetValue(format),
            Rate = parsed.GetValue(rate),
            Seed = parsed.GetValue(seed),
        }));
        return command;
    }

    private static int Simulate(string folder, SimulationSettings settings)
    {
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException(
                $"{folder} is not an empty folder, and simulated files must not mix with others. Name a new one.");
        }

        SimulatedCohort.Write(folder, settings, Environment.ProcessorCount, Shell.Cancellation);
        Console.WriteLine($"Wrote {settings.Subjects} simulated subjects to {folder}. Run a study on them with --data {folder}");
        return ExitCode.Done;
    }

    private static Option<T> Option<T>(string name, string value, T byDefault, string description) =>
        new(name) { HelpName = value, Description = description, DefaultValueFactory = _ => byDefault };
}
