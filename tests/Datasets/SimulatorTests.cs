using BciPipeline.Datasets.Simulation;

namespace BciPipeline.Datasets.Tests;

public sealed class SimulatorTests : IDisposable
{
    // MNE reads the files, and SciPy measures the rhythms: neither shares code with the simulator.
    private const string Measure = """
        import mne, numpy as np
        from scipy import signal, stats
        def measure(path):
            raw = mne.io.read_raw_edf(path, preload=True, verbose="error")
            x = dict(zip(raw.ch_names, raw.get_data() * 1e6))
            def power(centre, around, task):
                laplacian = x[centre] - np.mean([x[name] for name in around.split()], 0)
                cues = [round(a["onset"] * 160) for a in raw.annotations if a["description"] == task]
                f, p = signal.welch([laplacian[c + 80 : c + 640] for c in cues], 160, nperseg=160)
                return np.log(p[:, (f >= 8) & (f <= 26)].sum(1))
            def t(centre, around):
                return stats.ttest_ind(power(centre, around, "left_hand"), power(centre, around, "right_hand")).statistic
            f, p = signal.welch(x["FCz"], 160, nperseg=320)
            quiet = ((f >= 1) & (f <= 6)) | ((f >= 32) & (f <= 45))
            slope = np.polyfit(np.log(f[quiet]), np.log(p[quiet]), 1)[0]
            return [t("C3", "FC3 C5 C1 CP3"), t("C4", "FC4 C2 C6 CP4"), slope, x["Cz"].std()]
        result = [measure(path) for path in data]
        """;

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Imagery_WeakensTheOppositeRhythm_OverPinkNoise_UnlessTheEffectIsZeroOrTheUserUnable()
    {
        var cohort = new SimulationSettings { Subjects = 5, Sessions = 1, Runs = 1, Trials = 80 };
        var (able, none) = (Write("able", cohort), Write("none", cohort with { Subjects = 1, Effect = 0 }));
        var measured = Python.Evaluate<double[][]>(Measure, new[] { able[0], able[1], able[4], none[0] });
        Assert.All(measured[..2], t => Assert.True(t[0] > 3 && t[1] < -3, $"t = {t[0]} at C3 and {t[1]} at C4"));
        Assert.All(
            measured[2..], t => Assert.True(Math.Abs(t[0]) < 3 && Math.Abs(t[1]) < 3, $"t = {t[0]} at C3 and {t[1]} at C4"));
        Assert.All(measured, figures => Assert.InRange(figures[2], -1.6, -0.7));
        Assert.All(measured, figures => Assert.InRange(figures[3], 5, 60));
    }

    [Fact]
    public void Subject_DependsOnTheSeed_ButNotOnTheCohortsSizeOrTheJobs()
    {
        var small = new SimulationSettings { Subjects = 1, Sessions = 1, Runs = 1, Trials = 2 };
        var first = File.ReadAllBytes(Write("a", small)[0]);
        Assert.Equal(first, File.ReadAllBytes(Write("b", small with { Subjects = 3 }, jobs: 2)[0]));
        Assert.NotEqual(first, File.ReadAllBytes(Write("c", small with { Seed = 1 })[0]));
    }

    private string[] Write(string name, SimulationSettings settings, int jobs = 1)
    {
        Simulator.Write(_folder[name], settings, jobs);
        return [.. new Dataset(_folder[name], new()).Files.Select(file => file.Path)];
    }
}
