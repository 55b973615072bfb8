using BciPipeline.Common;
using BciPipeline.Datasets.Channels;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;
using static BciPipeline.Stages.Preprocess.PreprocessSettings;

namespace BciPipeline.Stages.Preprocess;

/// <summary>
/// The channels and the rate that all subjects are brought to. They are settled while planning and reach the units as settings,
/// so that no subject's unit depends on another's files.
/// </summary>
public static class CommonFormat
{
    /// <summary>The preprocess settings with channels and rate filled in, checked against every recording.</summary>
    public static Settings Settle(WorkGraph graph, Cohort cohort, Settings settings) => Fill(graph, cohort, settings.Only(All));

    /// <summary>Like <see cref="Settle"/>, but it keeps the other settings, and needs only those of the chain.</summary>
    public static Settings Fill(WorkGraph graph, Cohort cohort, Settings settings)
    {
        var settled = settings
            .With(Channels, settings.Has(Channels) ? ChosenChannels(cohort, settings) : SharedChannels(graph, cohort, settings))
            .With(Rate, settings.Has(Rate) ? settings.Get(Rate) : UsualRate(graph, cohort));
        foreach (var rate in cohort.Subjects.SelectMany(subject => subject.Runs).Select(run => run.Rate).Distinct())
        {
            _ = new SignalChain(settled, rate);
        }

        return settled;
    }

    private static List<string> ChosenChannels(Cohort cohort, Settings settings)
    {
        var known = cohort.Subjects.SelectMany(subject => subject.Runs).SelectMany(NamesIn).Distinct().ToList();
        List<string> chosen = [];
        foreach (var typed in settings.Get(Channels))
        {
            var name = known.Find(name => name == typed) ?? known.Find(name => ChannelNames.Same(name, typed))
                ?? throw settings.Error(
                    Channels, $"{cohort.Path} has no channel '{typed}'. Did you mean '{Spelling.Nearest(typed, known)}'?");
            if (Lacking(cohort, name) is [_, ..] subjects)
            {
                throw settings.Error(Channels, $"channel {name} is missing from recordings of {string.Join(", ", subjects)}. "
                    + $"Take it out of {Channels}, or leave them out with ingest.exclude.");
            }

            chosen.Add(chosen.Contains(name) ? throw settings.Error(Channels, $"{name} is named twice. Remove one.") : name);
        }

        return chosen.Count > 0 ? chosen : throw settings.Error(Channels, $"{Channels} is empty. Name some, or leave it out.");
    }

    private static List<string> SharedChannels(WorkGraph graph, Cohort cohort, Settings settings)
    {
        var runs = cohort.Subjects.SelectMany(subject => subject.Runs).ToList();
        var eeg = runs.SelectMany(run => run.Channels).Where(channel => channel.IsEeg).Select(channel => channel.Name).ToList();
        var shared = eeg.Distinct().ToList();
        foreach (var run in runs)
        {
            var names = NamesIn(run).ToHashSet();
            shared.RemoveAll(name => !names.Contains(name));
        }

        if (shared.Count == 0)
        {
            throw settings.Error(Channels, $"the recordings in {cohort.Path} have no EEG channel in common. "
                + $"Name the channels in {Channels}, or leave out the odd subjects with ingest.exclude.");
        }

        foreach (var group in eeg.Except(shared).GroupBy(name => string.Join(", ", Lacking(cohort, name))))
        {
            graph.Notice($"Left out {string.Join(", ", group)} for all subjects, because recordings of {group.Key} lack them.");
        }

        return shared;
    }

    /// <summary>
    /// The rate that most subjects have; of two such, the lower, since no resampling adds what was not recorded.
    /// </summary>
    private static double UsualRate(WorkGraph graph, Cohort cohort)
    {
        var usual = cohort.Subjects.SelectMany(subject => subject.Runs.Select(run => run.Rate).Distinct()).GroupBy(rate => rate)
            .OrderByDescending(rates => rates.Count()).ThenBy(rates => rates.Key).First().Key;
        foreach (var subject in cohort.Subjects)
        {
            foreach (var rate in subject.Runs.Select(run => run.Rate).Where(rate => rate != usual).Distinct())
            {
                graph.Notice($"Recorded at {rate} Hz, and resampled to the cohort's {usual} Hz. "
                    + "To leave such subjects out instead, name them in ingest.exclude.", subject.Name);
            }
        }

        return usual;
    }

    private static List<string> Lacking(Cohort cohort, string channel) =>
        [.. cohort.Subjects.Where(each => each.Runs.Any(run => !NamesIn(run).Contains(channel))).Select(each => each.Name)];

    private static IEnumerable<string> NamesIn(Run run) => run.Channels.Select(channel => channel.Name);
}
