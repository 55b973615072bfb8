using BciPipeline.Datasets.Simulation;

namespace BciPipeline.Datasets.Pursuit;

/// <summary>
/// Writes a session of following a target on a screen, as BIDS: the electrode positions, an eye run (run 0), a calibration
/// block (run 1), and further blocks with three quarters as many trials.
/// </summary>
public static class PursuitSimulator
{
    public static void Write(string folder, SimulationSettings settings, int subject, int session, PursuitHead head)
    {
        var writer = new SubjectWriter(folder, settings, subject);
        if ((subject, session) == (1, 1))
        {
            writer.SaveText("dataset_description.json", """{ "Name": "Simulated pursuit", "BIDSVersion": "1.9.0" }""" + "\n");
        }

        var stem = $"sub-{subject:00}/ses-{session}/eeg/sub-{subject:00}_ses-{session}";
        var rows = PursuitHead.Eeg.Zip(head.Electrodes, (name, at) => $"{name}\t{at.X:F2}\t{at.Y:F2}\t{at.Z:F2}\n");
        writer.SaveText($"{stem}_electrodes.tsv", $"name\tx\ty\tz\n{string.Concat(rows)}");
        for (var run = 0; run <= settings.Runs; run++)
        {
            var recorder = new PursuitRun(head, settings, $"pursuit/{subject}/{session}/{run}");
            BidsWriter.Save(writer, $"{stem}_task-pursuit_run-{run}", run switch
            {
                0 => recorder.EyeRun(Math.Max(16, settings.Trials * 4 / 5)),
                1 => recorder.Block(settings.Trials),
                _ => recorder.Block(Math.Max(1, settings.Trials * 3 / 4)),
            });
        }
    }
}
