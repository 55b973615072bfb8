namespace BciPipeline.Benchmarks;

/// <summary>The 27-algorithm study beside its Python peers.</summary>
internal sealed class OfflineStudyBenchmark : IBenchmark
{
    private const string Study = "offline-transfer";

    public IEnumerable<Row> Run(Bench bench)
    {
        yield return Row.Faster(
            "27 algorithms, 16 real subjects, against tuned NumPy",
            Bench.Study(Study, "--data", Bench.RealCohort).Seconds, Peer("tuned_numpy", Bench.RealCohort), atLeast: 3);

        var (thirty, folder) = (bench.MadeCohort(30), bench.NewFolder());
        var (first, alone) =
            Bench.InTurn(() => Bench.Study(Study, "--data", thirty), () => Bench.Study(Study, "--data", thirty, "--jobs", "1"));
        Bench.StudyIn(folder, Study, "--data", thirty);
        var rerun = Bench.Median(3, () => Bench.StudyIn(folder, Study, "--data", thirty).Seconds);
        yield return Row.Faster("27 algorithms, 30 subjects, against tuned NumPy", first, Peer("tuned_numpy", thirty), atLeast: 3);
        yield return Row.Relative("a cached rerun against the first run, 30 subjects", rerun, first, atMost: 0.1);
        yield return Row.Faster("two cores against one, 30 subjects", first, alone, atLeast: 1.8);
        yield return Row.Faster(
            "EA-CCSP-CLDA without labels, 30 subjects, against MNE and scikit-learn",
            Bench.Study(Study, "--data", thirty, "--methods", "EA-CCSP-CLDA", "--set", "adapt.labelled=[0]").Seconds,
            Peer("usual_mne", thirty),
            atLeast: 30);
    }

    private static double Peer(string name, string cohort) => Bench.Python(Bench.Shared($"peers/{name}.py"), [cohort]).Seconds;
}
