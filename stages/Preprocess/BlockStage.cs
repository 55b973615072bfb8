using BciPipeline.Common;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;
using static BciPipeline.Stages.Preprocess.PreprocessSettings;
using static BciPipeline.Stages.Studies.TrajectorySettings;

namespace BciPipeline.Stages.Preprocess;

/// <summary>The trials that one decoder is tested on at a time. Each begins with the history that its lags need.</summary>
internal sealed record TrialBlock(string Session, string Name, Unit<StoredTrials> Trials, Unit<BlockKinematics> Kinematics);

/// <param name="Subject">With its cleaned recordings.</param>
/// <param name="Blocks">In time order.</param>
internal sealed record BlockedSubject(Subject Subject, IReadOnlyList<TrialBlock> Blocks);

/// <param name="Settings">Those of the preprocessing, with channels and rate settled.</param>
internal sealed record BlockedCohort(Settings Settings, IReadOnlyList<BlockedSubject> Subjects);

/// <summary>Plans, for each block, the filtered trials and, apart from them, their kinematics.</summary>
internal static class BlockStage
{
    private static readonly ArtifactKind<StoredTrials> TrialsKind =
        new(StageNames.Preprocess, "block-trials", 1, artifact => new(artifact));

    private static readonly Setting<IReadOnlyList<int>> RunIndices =
        new("runs", ValueKind.ListOf(ValueKind.Integer()), "The block's runs.");

    /// <exception cref="InputException">The settings do not fit the recordings.</exception>
    public static BlockedCohort Plan(WorkGraph graph, Cohort cohort, Settings settings)
    {
        var cleaned = Cleaning.Plan(graph, cohort, settings);
        var common = CommonFormat.Settle(graph, cleaned, settings);
        var settled = settings.Only([.. All, .. TargetSource.Reading, Decimate, Lags])
            .With(Channels, common.Get(Channels)).With(Rate, common.Get(Rate));
        var rate = settled.Get(Rate) / settled.Get(Decimate);
        if (settled.Get(Decimate) > 1 && settled.GetOr(BandHigh, rate) >= rate / 2)
        {
            throw settings.Error(
                Decimate, $"decimating to {rate} Hz would alias. Set {BandHigh} below {rate / 2}, or lower {Decimate}.");
        }

        if ((settled.Get(WindowEnd) - settled.Get(WindowStart)) * rate < 3)
        {
            throw settings.Error(
                WindowEnd, $"the window holds under three samples at {rate} Hz. {WindowEnd} must lie after {WindowStart}.");
        }

        if (settled.Get(Phase) != FilterPhase.Causal)
        {
            graph.Notice("zero-phase filters look ahead, so no live decoder could reach these scores.", Phase.Key);
        }

        settled = settled.With(WindowStart, settled.Get(WindowStart) - ((settled.Get(Lags) - 1) / rate));
        return new(settled, [.. cohort.Subjects.Zip(cleaned.Subjects, (raw, subject) =>
            Plan(graph, subject, run => TargetSource.Plan(graph, cohort, raw, run, settings), settled, settings))]);
    }

    private static BlockedSubject Plan(
        WorkGraph graph, Subject subject, Func<int, TargetSource> targetOf, Settings settled, Settings settings)
    {
        var layout = new TrialLayout(subject.Runs, settled);
        foreach (var loss in layout.Losses)
        {
            graph.Notice(loss, subject.Name);
        }

        var samples = ((layout.Samples - 1) / settled.Get(Decimate)) + 1;
        List<TrialBlock> blocks = [];
        foreach (var group in layout.Places.GroupBy(
            place => (subject.Runs[place.Run].Session, Name: NameOf(subject.Runs[place.Run], settings))))
        {
            if (group.Key is (var session, { } name))
            {
                var (places, where) = (group.ToList(), $"session {session}, block {name}");
                var own = settled.With(RunIndices, [.. places.Select(place => place.Run).Distinct()]);
                var targets = own.Get(RunIndices).ToDictionary(run => run, targetOf);
                var trials = graph.Add(
                    TrialsKind, subject.Name, own, [subject.Recordings], context => Cut(context, subject, places, samples),
                    RunSignals.Memory(subject.Runs, own));
                var kinematics = graph.Add(
                    BlockKinematics.Kind, subject.Name, own,
                    [subject.Recordings, .. targets.Values.Select(target => target.Input)],
                    context => Follow(context, subject, targets, places, samples - (own.Get(Lags) - 1), where));
                blocks.Add(new(session, name, trials, kinematics));
            }
        }

        return blocks.Count > 0 ? new(subject, blocks) : throw new SubjectException(
            subject.Name, $"{subject.Name} has no trials left in any block. Check {Blocks} and preprocess.window. "
                + string.Join(' ', layout.Losses));
    }

    /// <summary>Null for a run that is in none of the named blocks.</summary>
    private static string? NameOf(Run run, Settings settings) => settings.Has(Blocks)
        ? settings.Get(Blocks).FirstOrDefault(block => block.Value.Any(number => $"{number}" == run.Name)).Key
        : run.Name;

    private static void Cut(UnitContext context, Subject subject, List<TrialPlace> places, int samples)
    {
        var (channels, step) = (context.Settings.Get(Channels), context.Settings.Get(Decimate));
        var (signals, row, written) =
            (new RunSignals(context.Read(subject.Recordings), context.Settings), new float[samples], 0L);
        using var file = Trials.Create(context.Output, channels, context.Settings.Get(Rate) / step, places.Count, samples);
        foreach (var run in places.GroupBy(place => place.Run))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var signal = signals.Preprocessed(run.Key);
            foreach (var (place, channel) in run.SelectMany(place => channels.Select((_, channel) => (place, channel))))
            {
                var source = signal[channel][place.Start..];
                for (var t = 0; t < samples; t++)
                {
                    row[t] = source[t * step];
                }

                file.Write(written, row);
                written += samples;
            }
        }
    }

    private static void Follow(
        UnitContext context, Subject subject, Dictionary<int, TargetSource> targets, List<TrialPlace> places, int samples,
        string where)
    {
        var (rate, history) = (context.Settings.Get(Rate) / context.Settings.Get(Decimate), context.Settings.Get(Lags) - 1);
        var tracks = targets.ToDictionary(each => each.Key, each => each.Value.Read(context));
        List<(int Trial, Matrix Values)> known = [];
        foreach (var (trial, place) in places.Index())
        {
            var start = subject.Runs[place.Run].Cues[place.Cue].Onset + context.Settings.Get(WindowStart) + (history / rate);
            if (tracks[place.Run].Sample(start, rate, samples) is var (x, y, isBridged))
            {
                known.Add((trial, Kinematics.FromPositions(x, y, rate)));
                if (isBridged)
                {
                    context.Output.Notice(
                        $"Gaps of up to {Track.LongestGap} s in the kinematics were bridged by straight lines.");
                }
            }
        }

        if (!known.Exists(each => each.Values.Column(Kinematics.Count - 1).Any(speed => speed > 0)))
        {
            throw new SubjectException(subject.Name, $"{subject.Name}, {where}: the kinematics "
                + $"{(known.Count == 0 ? "have a gap in every trial" : "never change")}. Check ingest.kinematics "
                + "and preprocess.window.");
        }

        if (known.Count < places.Count)
        {
            context.Output.Notice(
                $"In {where}, {places.Count - known.Count} of {places.Count} trials have gaps in the "
                + "kinematics and are left out.");
        }

        new BlockKinematics(known).Write(context.Output);
    }
}
