using BciPipeline.Decoding;
using BciPipeline.Engine.Manifests;
using BciPipeline.Networks;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>What the two families that decode signals share in defining their methods.</summary>
internal static class SignalMethods
{
    public static IReadOnlyList<Setting> Read { get; } =
    [
        StudySettings.Seed, .. PreprocessSettings.All, AlignSettings.Method,
        WindowSettings.Length, WindowSettings.UpdateRate, WindowSettings.Unit,
        TrainSettings.Split, TrainSettings.Repeats, NetworkSettings.Subjects, NetworkSettings.Runs, .. NetworkSettings.OfTraining,
        AdaptSettings.Access, AdaptationSettings.Method,
    ];

    public static IEnumerable<MethodPart> Networks(Setting selector) =>
        Architecture.All.Select(network => new MethodPart(selector, network.Name, network.Summary, network.Citation));

    /// <summary>Fills in what a network and its adaptation were published with.</summary>
    public static Settings WithPublishedDefaults(this Settings point, string model)
    {
        var adaptation = point.Get(AdaptationSettings.Method);
        var recipe = adaptation == Adaptation.TTime || adaptation == Adaptation.ClassConfusion ? TrainingRecipe.Constant
            : model == "BaseNet" || point.Has(WindowSettings.Length) ? TrainingRecipe.Cosine
            : TrainingRecipe.EarlyStopping;
        return point.WithDefault(NetworkSettings.Recipe, recipe)
            .WithDefault(WindowSettings.Unit, model == "BaseNet" ? "V" : "uV");
    }

    /// <summary>
    /// The access that a network needs: none if it neither aligns nor adapts, whatever was offered, and else the one given.
    /// </summary>
    /// <param name="offered">Those that the family can give to a method that needs any; the first is the default.</param>
    public static Access AccessOf(Settings point, params IReadOnlyList<Access> offered)
    {
        var (adaptation, isAligned) = (point.Get(AdaptationSettings.Method), WindowAlignment.MeanOf(point) is not null);
        var possible = adaptation == Adaptation.None ? offered : [.. adaptation.Accesses.Intersect(offered)];
        if (possible.Count == 0)
        {
            throw point.Error(AdaptationSettings.Method, adaptation.Accesses.Contains(Access.Transductive)
                ? $"{adaptation.Name} needs all test trials at once, so it cannot decode a stream. Choose its network with "
                    + "train.network."
                : $"{adaptation.Name} needs a calibration or a stream. Choose its network with replay.decoder.");
        }

        var access = point.GetOr(AdaptSettings.Access, possible[0]);
        var needsNothing = !isAligned && adaptation == Adaptation.None;
        if (!possible.Contains(access) && !(needsNothing && access == Access.None))
        {
            var what = adaptation != Adaptation.None ? adaptation.Name : isAligned ? "an aligned network" : "this network";
            throw point.Error(AdaptSettings.Access, $"{what} cannot work with '{AdaptSettings.Access}: {Spelt(access)}'. "
                + $"Use {string.Join(" or ", possible.Select(Spelt))}.");
        }

        return needsNothing ? Access.None : access;
    }

    public static string Spelt(Access access) => access.ToString().ToLowerInvariant();

    /// <summary>The alignment's name, or null for none.</summary>
    public static string? AlignmentName(Settings settings) => WindowAlignment.MeanOf(settings) is null
        ? null
        : settings.Get(AlignSettings.Method).Name;

    /// <summary>Just the keys of <paramref name="read"/>, and those of the split.</summary>
    public static Settings Narrowed(this Settings point, IEnumerable<Setting> read) =>
        point.Only(read.Union(Splits.KeysOf(point)));

    /// <summary>Each method with each of its folds. The trials are planned once for all methods that have the same.</summary>
    /// <param name="selector">The key that names the model.</param>
    public static IEnumerable<(Method Named, SignalMethod Method, DomainFold Fold)> Folds(
        StudyPlan plan, IEnumerable<Method> methods, Setting<string> selector) =>
        from named in methods
        group named by named.Settings.Narrowed(PreprocessSettings.All).ToJson() into alike
        let split = Splits.Plan(plan, alike.First().Settings)
        let folds = Shared(split.Folds)
        from named in alike
        let method = new SignalMethod(plan, split.Prepared, named.Settings, named.Settings.Get(selector))
        from fold in folds
        select (named, method, fold);

    /// <summary>Folds that have the same sources take the name of the first, and so share one trained model.</summary>
    private static List<DomainFold> Shared(IReadOnlyList<DomainFold> folds) =>
    [
        .. folds.Select(fold => fold.Sources.Count == 0
            ? fold
            : fold with { Name = folds.First(other => other.Sources.SequenceEqual(fold.Sources)).Name }),
    ];
}
