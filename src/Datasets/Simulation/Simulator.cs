using BciPipeline.Datasets.Layouts.Public;

namespace BciPipeline.Datasets.Simulation;

/// <summary>Writes a simulated cohort as ordinary files, each marked as simulated in its header.</summary>
public static class Simulator
{
    private static readonly (string Layout, Action<SubjectWriter> Write)[] Writers =
    [
        (SimulationSettings.UsualLayout, BidsWriter.Write),
        ("eegmmidb", PublicLayoutWriters.WriteEegmmidb),
        ("bci-iv-1", PublicLayoutWriters.WriteBerlin),
        ("bci-iv-2a", subject => GrazWriters.Gdf(subject, GrazStudy.FourClasses)),
        ("bci-iv-2a-bnci", subject => GrazWriters.Mat(subject, GrazStudy.FourClasses)),
        ("bci-iv-2b", subject => GrazWriters.Gdf(subject, GrazStudy.TwoClasses)),
        ("bci-iv-2b-bnci", subject => GrazWriters.Mat(subject, GrazStudy.TwoClasses)),
        ("dreyer2023", PublicLayoutWriters.WriteDreyer2023),
        ("lee2019", PublicLayoutWriters.WriteLee2019),
    ];

    public static IReadOnlyList<string> Layouts { get; } = [.. Writers.Select(writer => writer.Layout)];

    public static void Write(string folder, SimulationSettings settings, int jobs = 1, CancellationToken cancellation = default)
    {
        settings.Validate();
        var write = Array.Find(Writers, writer => writer.Layout == settings.Layout).Write;
        Loops.ForEach(
            Enumerable.Range(1, settings.Subjects), jobs, subject => write(new(folder, settings, subject)), cancellation);
    }
}
