using BciPipeline.Datasets.Layouts.Public;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using static BciPipeline.Datasets.Simulation.SubjectWriter;

namespace BciPipeline.Datasets.Simulation;

/// <summary>Imitates the files of public datasets: their names, channels, rates, variables and event codes.</summary>
internal static class PublicLayoutWriters
{
    private const string EegmmidbLabels = "Fc5 Fc3 Fc1 Fcz Fc2 Fc4 Fc6 C5 C3 C1 Cz C2 C4 C6 Cp5 Cp3 Cp1 Cpz Cp2 Cp4 Cp6 Fp1 Fpz Fp2 Af7 Af3 "
        + "Afz Af4 Af8 F7 F5 F3 F1 Fz F2 F4 F6 F8 Ft7 Ft8 T7 T8 T9 T10 Tp7 Tp8 P7 P5 P3 P1 Pz P2 P4 P6 P8 Po7 Po3 Poz Po4 Po8 O1 Oz O2 Iz";

    private const string BerlinLabels = "AF3 AF4 F5 F3 F1 Fz F2 F4 F6 FC5 FC3 FC1 FCz FC2 FC4 FC6 CFC7 CFC5 CFC3 CFC1 CFC2 CFC4 CFC6 CFC8 T7 "
        + "C5 C3 C1 Cz C2 C4 C6 T8 CCP7 CCP5 CCP3 CCP1 CCP2 CCP4 CCP6 CCP8 CP5 CP3 CP1 CPz CP2 CP4 CP6 P5 P3 P1 Pz P2 P4 P6 PO1 PO2 O1 O2";

    private const string DreyerLabels =
        "Fz FCz Cz CPz Pz C1 C3 C5 C2 C4 C6 EOG1 EOG2 EOG3 EMGg EMGd F4 FC2 FC4 FC6 CP2 CP4 CP6 P4 F3 FC1 FC3 FC5 CP1 CP3 CP5 P3";

    // Of Lee2019's 62 channels, those over the motor cortex, which studies of it use.
    private const string LeeLabels = "FC5 FC3 FC1 FC2 FC4 FC6 C5 C3 C1 Cz C2 C4 C6 CP5 CP3 CP1 CPz CP2 CP4 CP6";

    /// <summary>The runs of left against right hand, and of both hands against feet if either is among the tasks.</summary>
    public static void WriteEegmmidb(SubjectWriter subject)
    {
        string[] labels = [.. EegmmidbLabels.Split(' ').Select(label => label.PadRight(4, '.'))];
        string[] annotations = ["T0", "T1", "T2"];
        foreach (var run in new Eegmmidb().RunsFor(subject.Settings.Tasks) ?? [4, 8, 12])
        {
            var tasks = Array.ConvertAll(annotations, annotation => Eegmmidb.Task(run, annotation)!);
            var signals = subject.Record(labels, 160, session: 1, run, tasks[1..]);
            var events = signals.Events.Select(item => item with { Label = annotations[Array.IndexOf(tasks, item.Label)] });
            subject.SaveEdf($"S{subject.Number:000}/S{subject.Number:000}R{run:00}.edf", signals with { Events = [.. events] });
        }
    }

    public static void WriteBerlin(SubjectWriter subject)
    {
        const int labelRate = Berlin.LabelRate;
        static double Label(Event item) => item.Label switch { Classes.LeftHand => -1, Classes.RightHand => 1, _ => 0 };
        (string, ArrayValue)[] Variables(Signals run) =>
        [
            ("cnt", NumberArray.Of<short>(
                [.. run.Microvolts.SelectMany(channel => channel).Select(value => (short)Math.Round(value / Berlin.MicrovoltsPerStep))],
                run.Samples,
                run.Labels.Count)),
            ("nfo", new StructArray(
                ("fs", NumberArray.Of(run.Rate)), ("classes", CellArray.Of(["left", "right"])), ("clab", CellArray.Of(run.Labels)))),
        ];

        var letter = $"{(char)('a' + subject.Number - 1)}";
        var (calibration, test) =
            (subject.Record(BerlinLabels.Split(' '), 100, 1, 1, Hands), subject.Record(BerlinLabels.Split(' '), 100, 1, 2, Hands));
        var cues = Imagery(calibration);
        var markers = new StructArray(
            ("pos", Column(cues, cue => (cue.Onset * calibration.Rate) + 1)), ("y", Column(cues, Label)));
        subject.SaveMat($"BCICIV_calib_ds1{letter}.mat", [.. Variables(calibration), ("mrk", markers)]);
        subject.SaveMat($"BCICIV_eval_ds1{letter}.mat", Variables(test));

        var truth = Enumerable.Repeat(double.NaN, (int)(test.Samples / test.Rate) * labelRate).ToArray();
        foreach (var period in test.Events)
        {
            truth.AsSpan(((int)period.Onset + 1) * labelRate, ((int)period.Duration - 1) * labelRate).Fill(Label(period));
        }

        subject.SaveMat(Berlin.LabelFileName(letter), ("true_y", NumberArray.Of<double>(truth)));
    }

    public static void WriteDreyer2023(SubjectWriter subject)
    {
        var group = subject.Number switch { <= 60 => 'A', <= 81 => 'B', _ => 'C' };
        var name = $"{group}{subject.Number}";
        for (var run = 1; run <= 6; run++)
        {
            var signals = subject.Record(DreyerLabels.Split(' '), 512, session: 1, run, Hands);
            var events = Imagery(signals).SelectMany(cue => new Event[]
            {
                new(cue.Onset - 3, 0, "768"), new(cue.Onset - 3, 0, "786"), new(cue.Onset - 1, 0, "33282"),
                new(cue.Onset, 0, cue.Label == Classes.LeftHand ? "769" : "770"), new(cue.Onset + 1.25, 0, "781"),
                new(cue.Onset + 5, 0, "800"),
            });
            var path = $"BCI Database/Signals/DATA {group}/{name}/{name}_R{run}_{(run <= 2 ? "acquisition" : "onlineT")}.gdf";
            subject.SaveGdf(path, signals with { Events = [.. events] });
        }
    }

    public static void WriteLee2019(SubjectWriter subject)
    {
        ArrayValue Struct(Signals run) => new StructArray(
            ("x", Columns(run)),
            ("t", Column(Imagery(run), cue => (cue.Onset * run.Rate) + 1)),
            ("fs", NumberArray.Of(run.Rate)),
            ("y_dec", Column(Imagery(run), cue => Array.IndexOf(Lee2019.Tasks, cue.Label) + 1)),
            ("chan", CellArray.Of(run.Labels)));

        foreach (var session in Enumerable.Range(1, 2))
        {
            subject.SaveMat(
                $"session{session}/s{subject.Number}/sess{session:00}_subj{subject.Number:00}_EEG_MI.mat",
                Lee2019.RunVariables.Select(
                    (name, run) => (name, Struct(subject.Record(LeeLabels.Split(' '), 1000, session, run + 1, Hands)))));
        }
    }
}
