using BciPipeline.Datasets;
using BciPipeline.Datasets.Channels;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Ingest;

/// <summary>The keys under <c>ingest</c>. A study has one cohort, so none of them can be an axis of the grid.</summary>
public static class IngestSettings
{
    internal static readonly ValueKind<IReadOnlyList<string>> Names = ValueKind.ListOf(ValueKind.Text);

    public static Setting<string> Path { get; } = Optional("path", ValueKind.Path, "The dataset's folder; --data replaces it.");

    public static Setting<IReadOnlyList<string>> Subjects { get; } =
        Optional("subjects", Names, "The subjects to read, by name, number or range (S001, 2, 5-9); by default, all.");

    public static Setting<IReadOnlyList<string>> Exclude { get; } = Optional(
        "exclude", Names, "Subjects to leave out, with a notice.");

    public static Setting<IReadOnlyList<string>> Sessions { get; } = Optional(
        "sessions", Names, "The sessions to read; by default, all.");

    public static Setting<IReadOnlyList<int>> Runs { get; } =
        Optional("runs", ValueKind.ListOf(ValueKind.Integer()),
            "The numbers of the runs to read; by default, those that cue the classes.");

    public static Setting<IReadOnlyList<string>> Classes { get; } = Defaulted(
        "classes", Names, [Datasets.Classes.LeftHand, Datasets.Classes.RightHand],
        "The tasks to tell apart; a+b joins two into one class.");

    public static Setting<IReadOnlyList<string>> Eeg { get; } =
        Optional("eeg", Names, "The EEG channels; by default, they are told by their labels.");

    public static Setting<IReadOnlyList<string>> Eog { get; } = Optional(
        "eog", Names, "EOG channels whose labels do not say so.");

    public static Setting<IReadOnlyList<string>> Keep { get; } =
        Optional("keep", Names, "Channels to keep beside the EEG and EOG, such as kinematics.");

    public static Setting<bool> KeepEvents { get; } =
        Defaulted("keep-events", ValueKind.Flag, false, "Whether to keep all events, and not only the cues of the classes.");

    public static Setting<string> Unit { get; } =
        Optional("unit", ValueKind.Choice("uV", "mV", "V", "nV"),
            "The unit of the EEG and EOG, where the files give none or a wrong one.");

    public static Setting<IReadOnlyList<KeyValuePair<string, string>>> Events { get; } =
        Optional(
            "events", ValueKind.MapOf(ValueKind.Text), "The task that each event code or label cues, as in { 769: left_hand }.");

    public static Setting<double> CueOffset { get; } = Defaulted(
        "cue-offset", ValueKind.Number(-3600, 3600), 0, "Seconds from an event, or from a cut trial's first sample, to the cue.");

    /// <summary>The settings that decide what is made of a file.</summary>
    internal static IReadOnlyList<Setting> Reading =>
        [Classes, Eeg, Eog, Keep, KeepEvents, Unit, Events, CueOffset, .. OwnFileSettings.Reading];

    public static IReadOnlyList<Setting> All =>
        [Path, Subjects, Exclude, Sessions, Runs, .. OwnFileSettings.Finding, .. Reading, .. SimulatedData.All];

    /// <summary>The selected files of the dataset in <paramref name="folder"/>.</summary>
    public static Dataset Open(string folder, Settings settings) =>
        new(folder, Selection(settings), OwnFileSettings.Description(settings));

    private static Selection Selection(Settings settings) => new()
    {
        Subjects = settings.GetOr(Subjects, []),
        ExcludedSubjects = settings.GetOr(Exclude, []),
        Sessions = settings.GetOr(Sessions, []),
        Runs = settings.GetOr(Runs, []),
        Classes = settings.Get(Classes),
        Events = settings.GetOr(Events, []),
        CueOffset = settings.Get(CueOffset),
    };

    public static ChannelChoice Channels(Settings settings) => new()
    {
        Eeg = settings.GetOr(Eeg, []),
        Eog = settings.GetOr(Eog, []),
        Others = settings.GetOr(Keep, []),
        Unit = settings.Has(Unit) ? settings.Get(Unit) : null,
    };

    internal static Setting<T> Optional<T>(string key, ValueKind<T> kind, string summary)
        where T : notnull => new($"ingest.{key}", kind, summary) { StudyWide = true };

    internal static Setting<T> Defaulted<T>(string key, ValueKind<T> kind, T byDefault, string summary)
        where T : notnull => new($"ingest.{key}", kind, byDefault, summary) { StudyWide = true };
}
