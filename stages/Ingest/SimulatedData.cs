using BciPipeline.Datasets.Simulation;
using BciPipeline.Engine;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using static BciPipeline.Stages.Ingest.IngestSettings;

namespace BciPipeline.Stages.Ingest;

/// <summary>The keys under <c>ingest.simulate</c>: a cohort that is written to the workspace when no data are given.</summary>
internal static class SimulatedData
{
    private static readonly SimulationSettings Usual = new();

    private static readonly Setting<int> Subjects =
        Defaulted("simulate.subjects", ValueKind.Integer(1, 999), Usual.Subjects,
            "Simulated subjects, used when there is no ingest.path.");

    private static readonly Setting<int> Sessions =
        Defaulted("simulate.sessions", ValueKind.Integer(1, 99), Usual.Sessions, "Simulated sessions of each subject.");

    private static readonly Setting<int> Runs = Defaulted(
        "simulate.runs", ValueKind.Integer(1, 99), Usual.Runs, "Simulated runs in a session.");

    private static readonly Setting<int> Trials =
        Defaulted(
            "simulate.trials", ValueKind.Integer(2, 1000), Usual.Trials, "Simulated imagery trials in a run, each after a rest.");

    private static readonly Setting<double> Effect = Defaulted(
        "simulate.effect", ValueKind.Number(0, 1), Usual.Effect,
        "The share of its amplitude that a rhythm loses in imagery; 0 gives chance.");

    private static readonly Setting<int> Seed = Defaulted(
        "simulate.seed", ValueKind.Integer(), 0, "Decides the simulated signals.");

    private static readonly Setting<int> Rate = Optional(
        "simulate.rate", ValueKind.Integer(64, 4096), "Simulated samples a second.");

    public static IReadOnlyList<Setting> All { get; } = [Subjects, Sessions, Runs, Trials, Effect, Seed, Rate];

    /// <summary>
    /// The cohort's folder, which is written unless it is there. After a dry run, <c>Discard</c> removes it again.
    /// </summary>
    public static (string Folder, bool Discard) Provide(
        Settings settings, Workspace workspace, bool dryRun, int jobs, CancellationToken cancellation)
    {
        var simulation = new SimulationSettings
        {
            Subjects = settings.Get(Subjects),
            Sessions = settings.Get(Sessions),
            Runs = settings.Get(Runs),
            Trials = settings.Get(Trials),
            Effect = settings.Get(Effect),
            Seed = settings.Get(Seed),
            Rate = settings.Has(Rate) ? settings.Get(Rate) : null,
            Tasks = SimulationSettings.TasksFor(settings.Get(IngestSettings.Classes)),
        };
        simulation.Validate();
        var name = Fingerprint.OfText(
            $"{SimulationSettings.Version} {settings.Only(All)} {string.Join(' ', simulation.Tasks)}")[..12];
        var folder = System.IO.Path.Combine(workspace.Root, "simulated", name);
        if (Directory.Exists(folder))
        {
            return (folder, false);
        }

        var draft = dryRun
            ? Directory.CreateTempSubdirectory("bci-pipeline-").FullName
            : Directory.CreateDirectory(System.IO.Path.Combine(workspace.Store.Scratch, Guid.NewGuid().ToString("N"))).FullName;
        try
        {
            SimulatedCohort.Write(draft, simulation, jobs, cancellation);
            if (dryRun)
            {
                return (draft, true);
            }

            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(folder)!);
            Directory.Move(draft, folder);
        }
        catch (Exception error)
        {
            Directory.Delete(draft, recursive: true);

            // Another process may have written the same cohort first.
            if (error is not IOException || !Directory.Exists(folder))
            {
                throw;
            }
        }

        return (folder, false);
    }
}
