using BciPipeline.Datasets.Layouts.Public;

namespace BciPipeline.Datasets.Downloads;

/// <summary>Where the public datasets are served, and on what terms.</summary>
public static class Publishers
{
    private const string PhysioNet = "https://physionet.org/files/eegmmidb/1.0.0/";
    private const string Competition = "https://www.bbci.de/competition/download/competition_iv/";
    private const string CompetitionResults = "https://www.bbci.de/competition/iv/results/";
    private const string Bnci = "https://bnci-horizon-2020.eu/database/data-sets/";
    private const string Zenodo = "https://zenodo.org/records/8089820/files/";
    private const string GigaDb =
        "https://s3.ap-northeast-1.wasabisys.com/gigadb-datasets/live/pub/10.5524/100001_101000/100542/";
    private const string CompetitionTerms = "cite the recording group and Tangermann et al. 2012";

    public static IReadOnlyList<PublishedDataset> All { get; } =
    [
        new("eegmmidb", "3.4 GB", "ODC-By 1.0; cite Schalk et al. 2004 and Goldberger et al. 2000", [.. EegmmidbFiles()])
        {
            ChecksumList = new(PhysioNet, "SHA256SUMS.txt"),
        },
        new("bci-iv-1", "size unknown", CompetitionTerms, [.. BerlinFiles()]),
        new("bci-iv-2a", "440 MB", CompetitionTerms, [.. GrazGdfFiles(
            GrazStudy.FourClasses, ["T", "E"], "65fe93cb766e4b00ece69a200312d81f54bba17c642406bd922d913a8aedc024")]),
        new("bci-iv-2a-bnci", "744 MB", $"CC BY-ND 4.0; {CompetitionTerms}", [.. GrazMatFiles(GrazStudy.FourClasses, "001-2014")]),
        new("bci-iv-2b", "size unknown", CompetitionTerms, [.. GrazGdfFiles(
            GrazStudy.TwoClasses, ["01T", "02T", "03T", "04E", "05E"],
            "1af1625d8a2c7c793d23236000f49cef2a064a71337194585b4fa353eff62e15")]),
        new("bci-iv-2b-bnci", "456 MB", $"CC BY-ND 4.0; {CompetitionTerms}", [.. GrazMatFiles(GrazStudy.TwoClasses, "004-2014")]),
        new("dreyer2023", "27.5 GB", "CC BY 4.0; cite Dreyer et al. 2023", [.. DreyerFiles()]),
        new("lee2019", "61 GB", "CC0; cite Lee et al. 2019", [.. LeeFiles()]),
    ];

    private static IEnumerable<PublishedFile> EegmmidbFiles() =>
        from subject in Enumerable.Range(1, 109).Select(number => $"S{number:000}")
        from run in Enumerable.Range(1, 14)
        let path = $"{subject}/{subject}R{run:00}.edf"
        select new PublishedFile(path, subject, new(PhysioNet, path), run);

    private static IEnumerable<PublishedFile> BerlinFiles()
    {
        var signals = new Download(
            Competition, "BCICIV_1_mat.zip", "f7acc9420158e6d58629589040ced64b49ffd8e946c4024f85cc77896acdf686");
        foreach (var subject in "a b c d e f g".Split(' '))
        {
            yield return new($"BCICIV_calib_ds1{subject}.mat", subject, signals);
            yield return new($"BCICIV_eval_ds1{subject}.mat", subject, signals);
            yield return new(
                $"true_labels/{Berlin.LabelFileName(subject)}", subject, new(CompetitionResults, "ds1/true_labels.zip"));
        }
    }

    private static IEnumerable<PublishedFile> GrazGdfFiles(GrazStudy study, string[] sessions, string checksum)
    {
        var set = study.Name[^2..];
        foreach (var (subject, session) in GrazSubjects(study)
            .SelectMany(_ => sessions, (subject, session) => (subject, session)))
        {
            yield return new($"{subject}{session}.gdf", subject, new(Competition, $"BCICIV_{set}_gdf.zip", checksum));
            if (session.EndsWith('E'))
            {
                yield return new(
                    $"true_labels/{subject}{session}.mat", subject, new(CompetitionResults, $"ds{set}/true_labels.zip"));
            }
        }
    }

    private static IEnumerable<PublishedFile> GrazMatFiles(GrazStudy study, string folder) =>
        from subject in GrazSubjects(study)
        from part in "TE"
        select new PublishedFile($"{subject}{part}.mat", subject, new(Bnci, $"{folder}/{subject}{part}.mat"));

    private static IEnumerable<string> GrazSubjects(GrazStudy study) =>
        Enumerable.Range(1, 9).Select(number => $"{study.Letter}{number:00}");

    private static IEnumerable<PublishedFile> DreyerFiles() =>
        from number in Enumerable.Range(1, 87)
        let subject = $"{number switch { <= 60 => 'A', <= 81 => 'B', _ => 'C' }}{number}"
        from run in Enumerable.Range(1, subject == "A59" ? 4 : 6)
        let path = $"{subject}/{subject}_R{run}_{(run <= 2 ? "acquisition" : "onlineT")}.gdf"
        select new PublishedFile(path, subject, new(Zenodo, "BCI Database.zip", "c8c6f5f09f1882666eec10e29155fdcb"), run);

    private static IEnumerable<PublishedFile> LeeFiles() =>
        from number in Enumerable.Range(1, 54)
        from session in Enumerable.Range(1, 2)
        let path = $"session{session}/s{number}/sess{session:00}_subj{number:00}_EEG_MI.mat"
        select new PublishedFile(path, $"subj{number:00}", new(GigaDb, path));
}
