namespace BciPipeline.Datasets.Layouts.Public;

/// <summary>What the GDF and MAT releases of BCI Competition IV's sets 2a and 2b share (Tangermann et al. 2012).</summary>
/// <param name="Letter">The first letter of the subjects' names.</param>
/// <param name="CueSeconds">From the start of a trial to its cue.</param>
/// <param name="CalibrationSessions">How many sessions come before those for evaluation.</param>
internal sealed record GrazStudy(
    string Name, string Summary, char Letter, string[] Tasks, string[] Labels, double CueSeconds, int Sessions, int CalibrationSessions)
{
    // GDF's codes. The cue of the nth task is FirstCue + n − 1.
    public const int TrialStart = 768, FirstCue = 769, HiddenCue = 783, Rejected = 1023, NewRun = 32766;

    /// <summary>The variable that a file of true labels holds.</summary>
    public const string LabelVariable = "classlabel";

    public static GrazStudy FourClasses { get; } = new(
        "bci-iv-2a",
        "9 subjects, 2 sessions, 22 channels; left hand, right hand, feet, tongue",
        'A',
        [Classes.LeftHand, Classes.RightHand, Classes.Feet, Classes.Tongue],
        "Fz FC3 FC1 FCz FC2 FC4 C5 C3 C1 Cz C2 C4 C6 CP3 CP1 CPz CP2 CP4 P1 Pz P2 POz EOG-left EOG-central EOG-right".Split(' '),
        CueSeconds: 2,
        Sessions: 2,
        CalibrationSessions: 1);

    public static GrazStudy TwoClasses { get; } = new(
        "bci-iv-2b",
        "9 subjects, 5 sessions, 3 bipolar channels; left hand, right hand",
        'B',
        [Classes.LeftHand, Classes.RightHand],
        ["C3", "Cz", "C4", "EOG1", "EOG2", "EOG3"],
        CueSeconds: 3,
        Sessions: 5,
        CalibrationSessions: 3);

    /// <summary>Whether a subject's sessions have a file each, with the session's number in its name.</summary>
    public bool NumbersSessions => Sessions > 2;

    public Split SplitOf(int session) => session <= CalibrationSessions ? Split.Calibration : Split.Test;
}
