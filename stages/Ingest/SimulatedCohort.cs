using BciPipeline.Datasets;
using BciPipeline.Datasets.Pursuit;
using BciPipeline.Datasets.Simulation;
using BciPipeline.Engine.Work;

namespace BciPipeline.Stages.Ingest;

/// <summary>Writes a simulated cohort of either kind: imagery, or pursuit, which needs a forward model of the head.</summary>
public static class SimulatedCohort
{
    public static void Write(string folder, SimulationSettings settings, int jobs = 1, CancellationToken cancellation = default)
    {
        if (settings.Tasks is not [Classes.Pursuit])
        {
            Simulator.Write(folder, settings, jobs, cancellation);
            return;
        }

        settings.Validate();
        Workers.ForEach([.. Enumerable.Range(0, settings.Subjects * settings.Sessions)], jobs, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            var (subject, session) = ((index / settings.Sessions) + 1, (index % settings.Sessions) + 1);
            PursuitSimulator.Write(folder, settings, subject, session, SimulatedHeads.Of(settings.Seed, subject, session));
        });
    }
}
