using BciPipeline.Datasets.Layouts;
using BciPipeline.Datasets.Layouts.Own;
using BciPipeline.Engine.Manifests;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using static BciPipeline.Stages.Ingest.IngestSettings;

namespace BciPipeline.Stages.Ingest;

/// <summary>The keys under <c>ingest</c> that describe a lab's own files.</summary>
internal static class OwnFileSettings
{
    public static readonly Setting<string> TriggerChannel =
        Text("trigger.channel", "A channel whose changes of value are events; by default, a BDF file's Status.");

    private static readonly Setting<string> Dataset = Optional(
        "dataset",
        ValueKind.Choice([.. LayoutCatalogue.All.Select(layout => layout.Name)]),
        "The dataset to read, where the folder holds several; by default, it is recognised.");

    private static readonly Setting<string> Pattern = Text(
        "pattern", "The recordings' paths, with {subject}, {session}, {run} and *.");
    private static readonly Setting<IReadOnlyList<string>> Tasks = Optional(
        "tasks", Names, "The tasks of a BIDS folder to read; by default, all.");

    private static readonly Setting<string> EventPattern =
        Text("event-file.pattern",
            "The path of each recording's events or labels; {stem} is its name. By default, {stem}_events.tsv or .csv.");

    private static readonly Setting<string> OnsetColumn = Text("event-file.onset", "The event table's column of times.");
    private static readonly Setting<string> LabelColumn = Text(
        "event-file.label", "The event table's column of labels or codes.");

    private static readonly Setting<OnsetUnit> Onsets =
        Optional("onset-unit", ValueKind.Choice<OnsetUnit>(), "What the times in an event table or in variables.onsets count.");

    private static readonly Setting<int> TriggerMask =
        Defaulted("trigger.mask", ValueKind.Integer(1), Triggers.DefaultMask,
            "The bits of the trigger channel that count, as a decimal number.");

    private static readonly Setting<IReadOnlyList<string>> ChannelNames =
        Optional("channel-names", Names, "The names of all channels in the files' order, in place of their own.");

    private static readonly Setting<double> Rate = Optional(
        "rate", ValueKind.Number(1e-3, 1e9), "The sampling rate of arrays, in hertz.");
    private static readonly Setting<double> Scale = Defaulted(
        "scale", ValueKind.Number(), 1, "The microvolts that a 1 in the signal's array stands for.");

    private static readonly Setting<IReadOnlyList<Axis>> Axes =
        Optional("axes", ValueKind.ListOf(ValueKind.Choice<Axis>()),
            "What each axis of the signal's array is, as in [trial, channel, time].");

    private static readonly Setting<string> SignalVariable = Text(
        "variables.signal", "The MATLAB or NumPy variable of the signal, such as data.x.");
    private static readonly Setting<string> RateVariable = Text("variables.rate", "The variable of the sampling rate.");
    private static readonly Setting<string> NamesVariable = Text(
        "variables.channel-names", "The variable of the channels' names.");
    private static readonly Setting<string> OnsetsVariable = Text("variables.onsets", "The variable of the events' times.");
    private static readonly Setting<string> LabelsVariable = Text(
        "variables.labels", "The variable of the events' or cut trials' labels.");
    private static readonly Setting<string> MarkersVariable = Text(
        "variables.markers", "A variable with a code for each sample, whose changes are events.");
    private static readonly Setting<string> PositionsVariable = Text(
        "variables.positions", "The variable of the electrodes' x, y and z.");

    private static readonly Setting<IReadOnlyList<string>> ExtraVariables =
        Optional("variables.extra", Names, "Variables to keep as further channels, such as kinematics.");

    /// <summary>These only choose files, and so stay out of the artifacts' ids.</summary>
    public static IReadOnlyList<Setting> Finding => [Dataset, Pattern, Tasks, EventPattern];

    public static IReadOnlyList<Setting> Reading =>
    [
        OnsetColumn, LabelColumn, Onsets, TriggerChannel, TriggerMask, ChannelNames, Rate, Scale, Axes, SignalVariable,
        RateVariable,
        NamesVariable, OnsetsVariable, LabelsVariable, MarkersVariable, PositionsVariable, ExtraVariables,
    ];

    public static FileDescription Description(Settings settings)
    {
        string? Given(Setting<string> setting) => settings.Has(setting) ? settings.Get(setting) : null;
        return new()
        {
            Dataset = Given(Dataset),
            Pattern = Given(Pattern),
            Tasks = settings.GetOr(Tasks, []),
            EventPattern = Given(EventPattern),
            OnsetColumn = Given(OnsetColumn),
            LabelColumn = Given(LabelColumn),
            OnsetUnit = settings.Has(Onsets) ? settings.Get(Onsets) : null,
            TriggerChannel = Given(TriggerChannel),
            TriggerMask = settings.Get(TriggerMask),
            ChannelNames = settings.GetOr(ChannelNames, []),
            Rate = settings.Has(Rate) ? settings.Get(Rate) : null,
            Scale = settings.Get(Scale),
            Axes = settings.GetOr(Axes, []),
            Variables = new(
                Given(SignalVariable), Given(RateVariable), Given(NamesVariable), Given(OnsetsVariable), Given(LabelsVariable),
                Given(MarkersVariable), Given(PositionsVariable))
            {
                Extra = settings.GetOr(ExtraVariables, []),
            },
        };
    }

    private static Setting<string> Text(string key, string summary) => Optional(key, ValueKind.Text, summary);
}
