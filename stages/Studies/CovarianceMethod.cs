using BciPipeline.Decoding;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Selection;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>The steps and numbers that one point of the grid chooses from the <see cref="Catalogue"/>.</summary>
internal sealed class CovarianceMethod
{
    public CovarianceMethod(Settings point)
    {
        Classifier = point.Get(TrainSettings.Classifier);
        var takesCovariances = Classifier.Traits.HasFlag(Traits.Covariances);
        Settings = (takesCovariances ? point.WithDefault(TrainSettings.Spatial, Catalogue.SpatialFilters.Named("none")) : point)
            .WithDefault(AdaptSettings.Access, Classifier.Name == "OwAR" ? Access.Labelled : Access.Transductive)
            .WithOrderedBudgets();
        (Spatial, Selection) = (Settings.Get(TrainSettings.Spatial), Settings.Get(TrainSettings.Selection));
        Hyperparameters = new()
        {
            Filters = Selects && !IsFilterBank && !Settings.IsGiven(TrainSettings.Filters)
                ? 20
                : Settings.Get(TrainSettings.Filters),
            Keep = Settings.Get(TrainSettings.Keep),
            Neighbours = Settings.Get(TrainSettings.Neighbours),
            Penalty = Settings.Get(TrainSettings.Penalty),
            TargetWeight = Settings.Has(AdaptSettings.TargetWeight) ? Settings.Get(AdaptSettings.TargetWeight) : null,
            Seed = Settings.Get(StudySettings.Seed),
        };
        var keys = HeadKeys.Prepend(TrainSettings.Classifier).Append(StudySettings.Seed);
        Head = new(Describe(Settings.Only(keys)), Classifier) { Selection = Selection, Hyperparameters = Hyperparameters };
    }

    /// <summary>The whole point, with the defaults that depend on the method.</summary>
    public Settings Settings { get; }

    public CatalogueEntry<ISpatialFilter> Spatial { get; }

    public CatalogueEntry<ISelector?> Selection { get; }

    public CatalogueEntry<IClassifier> Classifier { get; }

    public Hyperparameters Hyperparameters { get; }

    /// <summary>Named by all that it reads, so that equal names mean equal heads.</summary>
    public Head Head { get; }

    public Access Access => Settings.Get(AdaptSettings.Access);

    public bool Selects => Selection.Name != "none";

    public bool IsFilterBank => Settings.Get(FeatureSettings.Kind) == FeatureSettings.FilterBank;

    /// <summary>Whether there is anything to predict with, at the budgets given.</summary>
    public bool Exists =>
        Settings.Get(AdaptSettings.Labelled)[^1] > 0 || !(Has(Traits.NeedsLabelledTarget) || TransferKeys.NeedsBudget(Settings));

    /// <summary>The keys that decide its result.</summary>
    public IEnumerable<Setting> Keys =>
    [
        .. TransferKeys.Of(Settings), TrainSettings.Spatial, TrainSettings.Classifier, TrainSettings.Selection,
        .. If(Traits.ReadsFilters, TrainSettings.Filters), .. HeadKeys,
    ];

    /// <summary>Equal for methods that can share the features of an adapt unit.</summary>
    public string FeatureIdentity =>
        $"{Settings.Only(TransferKeys.Of(Settings).Append(TrainSettings.Spatial))} {Hyperparameters.Filters}";

    private IEnumerable<Setting> HeadKeys =>
    [
        .. Selects ? [TrainSettings.Selection, TrainSettings.Keep] : Array.Empty<Setting>(),
        .. If(Traits.ReadsNeighbours, TrainSettings.Neighbours),
        .. If(Traits.ReadsPenalty, TrainSettings.Penalty),
        .. If(Traits.ReadsTargetWeight, AdaptSettings.TargetWeight),
    ];

    /// <summary>Settings as "penalty=0.1 classifier=LR".</summary>
    public static string Describe(Settings settings) =>
        string.Join(
            ' ', settings.Entries.Select(entry => $"{entry.Key[(entry.Key.IndexOf('.') + 1)..]}={entry.Value.Trim('"')}"));

    public bool Has(Traits trait) => (Spatial.Traits | Selection.Traits | Classifier.Traits).HasFlag(trait);

    /// <summary>
    /// As in the papers, such as EA-RCSP20-CReliefF6-wAR, without what the <paramref name="tuned"/> keys decide.
    /// </summary>
    public string Name(IReadOnlyCollection<Setting> tuned)
    {
        string Part(Setting key, object value) => tuned.Contains(key) || value is "none" ? "" : $"{value}";
        string Counted(string name, Setting key, int count) => name == "" ? "" : name + Part(key, count);
        var spatial = Part(TrainSettings.Spatial, Spatial.Name);
        var showsFilters = Has(Traits.ReadsFilters) && (Settings.IsGiven(TrainSettings.Filters) || (Selects && !IsFilterBank));
        string[] parts =
        [
            Part(FeatureSettings.Shrinkage, Settings.Get(FeatureSettings.Shrinkage).Name),
            Part(AlignSettings.Method, Settings.Get(AlignSettings.Method).Name),
            (IsFilterBank ? "FB" : "")
                + (showsFilters ? Counted(spatial, TrainSettings.Filters, Hyperparameters.Filters) : spatial),
            Counted(Part(TrainSettings.Selection, Selection.Name), TrainSettings.Keep, Hyperparameters.Keep),
            Part(TrainSettings.Classifier, Classifier.Name),
            tuned.Count > 0 ? "tuned" : "",
        ];
        return string.Join('-', parts.Where(part => part != ""));
    }

    private Setting[] If(Traits trait, Setting key) => Has(trait) ? [key] : [];
}
