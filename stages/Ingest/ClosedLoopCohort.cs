using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;
using static BciPipeline.Stages.Ingest.IngestSettings;

namespace BciPipeline.Stages.Ingest;

/// <summary>
/// The keys under <c>ingest.closed-loop</c>: simulated users who play the protocol of Cunha et al. (2021). Their recordings hold
/// cues but no signal, because that depends on the feedback and so arises only as they play.
/// </summary>
internal static class ClosedLoopCohort
{
    private const double UsualRate = 512;

    private static readonly Setting<int> Users = Defaulted(
        "closed-loop.users", ValueKind.Integer(1, 999), 20,
        "Simulated users who respond to feedback, when there is no ingest.path.");

    private static readonly Setting<int> RunCount =
        Defaulted("closed-loop.runs", ValueKind.Integer(1, 99), 5, "Runs of each user.");

    private static readonly Setting<int> Pairs = Defaulted(
        "closed-loop.trials", ValueKind.Integer(1, 500), 40, "Imagery trials in a run, each after a rest trial.");

    private static readonly Setting<double> Imagery =
        Defaulted("closed-loop.imagery", ValueKind.Number(1, 30), 7, "The seconds of an imagery trial.");

    private static readonly Setting<double> Rest = Defaulted(
        "closed-loop.rest", ValueKind.Number(1, 30), 7, "The least seconds of a rest trial; each lasts up to one second more.");

    private static readonly ArtifactKind<Recordings> Kind = Recordings.Kind with { Name = "closed-loop-cues", CodeVersion = 1 };

    public static IReadOnlyList<Setting> All { get; } = [Users, RunCount, Pairs, Imagery, Rest];

    public static bool IsChosen(Settings settings) => !settings.Has(IngestSettings.Path) && All.Any(settings.IsGiven);

    public static Cohort Plan(WorkGraph graph, Settings settings)
    {
        var own = settings.WithDefault(PreprocessSettings.Rate, UsualRate)
            .Only([.. All, Runs, StudySettings.Seed, PreprocessSettings.Rate]);
        string[] names = [.. Enumerable.Range(1, own.Get(Users)).Select(user => $"user-{user:00}")];
        IReadOnlySet<string> Named(Setting<IReadOnlyList<string>> key) =>
            Datasets.Selection.Resolve(settings.GetOr(key, []), names, "subject", "the simulated cohort");
        names = [.. (settings.Has(Subjects) ? names.Intersect(Named(Subjects)) : names).Except(Named(Exclude))];
        if (names.Length == 0)
        {
            throw settings.Error(Exclude, $"{Subjects} and {Exclude} leave no simulated user.");
        }

        if (own.GetOr(Runs, []).Where(run => run < 1 || run > own.Get(RunCount)).ToList() is [var absent, ..])
        {
            throw settings.Error(Runs, $"the simulated users have no run {absent}: {RunCount} gives them {own.Get(RunCount)}.");
        }

        var each = own.Only([.. All.Except([Users]), Runs, StudySettings.Seed, PreprocessSettings.Rate]);
        var subjects = names.Select(name => new Subject(
            name,
            Protocol(name, each),
            graph.Add(Kind, name, each, [], context =>
                Recordings.WriteRuns(context.Output, Protocol(context.Name, context.Settings)))));
        string[] classes = [Datasets.Classes.Rest, Datasets.Classes.Imagery];
        return new("closed-loop", "ingest.closed-loop", Fingerprint.OfText(own.ToJson()), true, classes, [.. subjects]);
    }

    private static List<Run> Protocol(string user, Settings settings)
    {
        var random = new RandomStream(settings.Get(StudySettings.Seed), $"{user}/cues");
        var rate = settings.Get(PreprocessSettings.Rate);
        RunChannel[] channels = [.. SimulatedUser.Cap.Select(name => new RunChannel(name, IsEeg: true))];
        List<Run> runs = [];
        while (runs.Count < settings.Get(RunCount))
        {
            var (cues, time) = (new List<Cue>(), 0.0);
            while (cues.Count < 2 * settings.Get(Pairs))
            {
                var rest = settings.Get(Rest) + (random.NextIndex(9) / 8.0);
                cues.AddRange(new Cue(time, rest, Tasks.Rest), new Cue(time + rest, settings.Get(Imagery), Tasks.Imagery));
                time += rest + settings.Get(Imagery);
            }

            var samples = (int)Math.Round(time * rate);
            runs.Add(new("1", $"{runs.Count + 1}", RunRole.Unspecified, rate, channels, [new(0, samples)], cues));
        }

        return settings.GetOr(Runs, []) is [_, ..] chosen ? [.. runs.Where((_, run) => chosen.Contains(run + 1))] : runs;
    }
}
