using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Adapt;

/// <summary>A way to adapt a network to the target.</summary>
/// <param name="Accesses">Those under which it can work; the first is its default.</param>
public sealed record Adaptation(string Name, string Summary, string Citation, params IReadOnlyList<Decoding.Access> Accesses)
{
    public static Adaptation None { get; } = new("none", "Leaves the network as it was trained.", "");

    public static Adaptation FineTuning { get; } =
        new("fine-tune", "Trains all layers on the labelled calibration trials.", "Wimpff et al. 2024", Decoding.Access.Labelled);

    public static Adaptation AdaBN { get; } = new(
        "AdaBN", "Takes the batch-norm statistics from the target.", "Li et al. 2016",
        Decoding.Access.Stream, Decoding.Access.Unlabelled, Decoding.Access.Transductive);

    public static Adaptation EntropyMinimisation { get; } =
        new("EM", "Minimises the entropy of the latest windows' predictions.", "Wimpff et al. 2024", Decoding.Access.Stream);

    public static Adaptation TTime { get; } =
        new("T-TIME", "Maximises the information of the latest trials' predictions.", "Li et al. 2024", Decoding.Access.Stream);

    public static Adaptation ClassConfusion { get; } =
        new("MCC", "Trains anew, minimising class confusion on the target's trials.", "Jin et al. 2020",
            Decoding.Access.Transductive);

    public static IReadOnlyList<Adaptation> All { get; } = [None, FineTuning, AdaBN, EntropyMinimisation, TTime, ClassConfusion];
}

/// <summary>The keys under <c>adapt</c> for networks and RiemannMDM.</summary>
public static class AdaptationSettings
{
    public static Setting<Adaptation> Method { get; } = new(
        "adapt.method", ValueKind.Choice(Adaptation.All, adaptation => adaptation.Name), Adaptation.None,
        "How a network is adapted, after any alignment. With labelled access the default is fine-tune.");

    public static Setting<int> Runs { get; } = new(
        "adapt.runs", ValueKind.Integer(1), "How many of the target's first runs come before the stream, as calibration data.");

    public static Setting<int> Epochs { get; } =
        new("adapt.epochs", ValueKind.Integer(1), "The epochs of fine-tuning. By default, those of train.epochs.");

    public static Setting<double> LearningRate { get; } = new(
        "adapt.learning-rate", ValueKind.Number(minimum: 1e-12), 1e-3,
        "Adam's rate for fine-tuning and T-TIME, and for EM, whose default is 0.0005.");

    public static Setting<double> Momentum { get; } = new(
        "adapt.momentum", ValueKind.Number(0, 1), 1e-3,
        "How far one window moves online AdaBN's statistics, and one trial a prototype in PAR.");

    public static Setting<int> Ensemble { get; } =
        new("adapt.ensemble", ValueKind.Integer(1, 100), 1,
            "How many networks T-TIME trains and adapts apart, to combine their votes.");

    public static IReadOnlyList<Setting> All { get; } = [Method, Runs, Epochs, LearningRate, Momentum, Ensemble];
}
