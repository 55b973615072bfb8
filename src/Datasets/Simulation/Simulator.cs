using BciPipeline.Common;
using BciPipeline.Formats.Edf;

namespace BciPipeline.Datasets.Simulation;

/// <summary>Writes a simulated cohort as ordinary files, each marked as simulated in its header.</summary>
public static class Simulator
{
    private const int Rate = 160;

    // C3, Cz and C4, each with its four neighbours.
    private static readonly string[] Labels = ["FC3", "FCz", "FC4", "C5", "C3", "C1", "Cz", "C2", "C4", "C6", "CP3", "CPz", "CP4"];

    public static void Write(string folder, SimulationSettings settings, int jobs = 1, CancellationToken cancellation = default)
    {
        settings.Validate();
        Parallel.For(1, settings.Subjects + 1, new() { MaxDegreeOfParallelism = jobs, CancellationToken = cancellation }, subject =>
        {
            var user = new SimulatedUser(settings, subject);
            for (var session = 1; session <= settings.Sessions; session++)
            {
                for (var run = 1; run <= settings.Runs; run++)
                {
                    var name = $"sub-{subject:00}/ses-{session}/eeg/sub-{subject:00}_ses-{session}_task-imagery_run-{run}_eeg.edf";
                    var signals = user.Record(Labels, Rate, session, run, settings.Tasks);
                    AtomicFile.Write(Path.Combine(folder, name), stream => EdfWriter.Write(stream, signals));
                }
            }
        });
    }
}
