using BciPipeline.Engine.Manifests;
using BciPipeline.Networks;
using BciPipeline.Networks.Training;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Train;

/// <summary>The keys under <c>train</c> that say how a network learns, and from whom.</summary>
public static class NetworkSettings
{
    public static Setting<string> Network { get; } = new(
        "train.network", ValueKind.Choice([.. Architecture.All.Select(architecture => architecture.Name)]),
        "The network that decodes whole trials offline.");

    public static Setting<TrainingRecipe> Recipe { get; } = new(
        "train.recipe", ValueKind.Choice<TrainingRecipe>(),
        "How a network is trained. The default is the one that its method was published with.");

    public static Setting<int> Batch { get; } =
        new("train.batch", ValueKind.Integer(2, 4096), "The trials in a training step. By default, the recipe's.");

    public static Setting<double> LearningRate { get; } =
        new("train.learning-rate", ValueKind.Number(minimum: 1e-12), 1e-3, "Adam's learning rate, at its peak.");

    public static Setting<int> Subjects { get; } = new(
        "train.subjects", ValueKind.Integer(1),
        "How many source subjects a network or RiemannMDM draws at random. By default, all.");

    public static Setting<int> Runs { get; } = new(
        "train.runs", ValueKind.Integer(1),
        "How many of their first runs those subjects give. By default all, or for a replay those that the dataset meant for "
        + "calibration.");

    /// <summary>What a training unit reads.</summary>
    public static IReadOnlyList<Setting> OfTraining { get; } =
        [StudySettings.Seed, TrainSettings.Epochs, Recipe, Batch, LearningRate];

    internal static TrainingOptions Options(Settings settings)
    {
        var recipe = settings.Get(Recipe) switch
        {
            TrainingRecipe.Cosine => TrainingOptions.Cosine,
            TrainingRecipe.EarlyStopping => TrainingOptions.EarlyStopping,
            _ => TrainingOptions.Constant,
        };
        return recipe with
        {
            Epochs = settings.Get(TrainSettings.Epochs),
            BatchSize = settings.GetOr(Batch, recipe.BatchSize),
            LearningRate = settings.Get(LearningRate),
        };
    }
}

public enum TrainingRecipe
{
    /// <summary>Batch 64, warm-up over a fifth of the epochs, then cosine decay (Wimpff et al. 2024).</summary>
    Cosine,

    /// <summary>Batch 32, stopping on a fifth of the trials held out (Wu et al. 2020).</summary>
    EarlyStopping,

    /// <summary>Batch 32, a constant rate and the last weights (Li et al. 2024).</summary>
    Constant,
}
