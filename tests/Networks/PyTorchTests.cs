using BciPipeline.Networks.Adaptation;
using BciPipeline.Networks.Layers;
using BciPipeline.Networks.Training;
using BciPipeline.Numerics;

namespace BciPipeline.Networks.Tests;

/// <summary>The same weights, trials and dropout masks in PyTorch. Each tensor must agree to 1e-4 of its largest value.</summary>
public sealed class PyTorchTests
{
    private const int TrialCount = 5, WindowCount = 7;
    private const ulong DropoutSeed = 11;

    private static readonly TrainingOptions TenSteps = TrainingOptions.Cosine with { Epochs = 10 };
    private static readonly Lazy<Dictionary<string, Dictionary<string, double[][]>>> Oracle = new(AskPyTorch);

    public static TheoryData<string> Names => Examples.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void Inference_Agrees(string name) => Compare(name, "inference", Stream(name, new Predictor(NetworkOf(name))));

    [Theory]
    [MemberData(nameof(Names))]
    public void TrainingOutputsAndRunningStatistics_Agree(string name)
    {
        var pass = Forward(name);
        Compare(name, "training", [.. Objectives.Probabilities(pass, 1).SelectMany(p => p).Select(p => (float)p)]);
        Compare(name, "training statistics", pass.Network.Statistics);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryObjectiveAndItsGradient_Agree(string name)
    {
        double[] classWeights = [.. Enumerable.Range(4, Examples.Designs[name].Classes).Select(count => 1.0 / count)];
        (string, Func<Pass, double>)[] objectives =
        [
            ("cross-entropy", pass => Objectives.CrossEntropy(pass, [.. TrialsOf(name).Labels])),
            ("entropy", Objectives.Entropy),
            ("information", pass => Objectives.InformationMaximisation(pass, classWeights)),
            ("confusion", Objectives.ClassConfusion),
        ];
        foreach (var (objective, loss) in objectives)
        {
            var pass = Forward(name);
            var gradient = new float[pass.Network.Weights.Length];
            Compare(name, objective, [(float)loss(pass)]);
            pass.Backward(gradient);

            // A normalisation that feeds another has next to no gradient, which only the rest gives a scale to.
            Compare(name, $"{objective} gradient", gradient, floor: 0.01 * gradient.Max(Math.Abs));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TenOptimiserSteps_Agree(string name)
    {
        var network = NetworkOf(name);
        var losses = Trainer.Train(network, TrialsOf(name), TenSteps);
        Compare(name, "losses", [.. losses.Select(loss => (float)loss.Training)]);
        Compare(name, "trained", network.Weights);
        Compare(name, "trained statistics", network.Statistics);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Adaptation_Agrees(string name)
    {
        var online = new OnlineAdaBN(NetworkOf(name), momentum: 0.2);
        Compare(name, "offline statistics", AdaBN.Offline(NetworkOf(name), TrialsOf(name).Trials).Statistics);
        Compare(name, "online", Stream(name, online));
        Compare(name, "online statistics", online.Network.Statistics);
        Compare(name, "minimising", Stream(name, new EntropyMinimisation(NetworkOf(name), buffer: 3)));
    }

    private static Network NetworkOf(string name) => Examples.Perturbed(Examples.Designs[name]);

    private static TrainingSet TrialsOf(string name) => Examples.Trials(Examples.Designs[name], TrialCount);

    private static Pass Forward(string name, ulong dropoutSeed = DropoutSeed)
    {
        var pass = new Pass(NetworkOf(name), Examples.Designs[name].Samples, TrialCount);
        pass.Forward(TrialsOf(name).Trials.Items, Mode.Training(dropoutSeed));
        return pass;
    }

    private static float[] Stream(string name, IWindowDecoder decoder) =>
    [
        .. Examples.Windows(Examples.Designs[name], WindowCount).SelectMany(window =>
        {
            var probabilities = new float[Examples.Designs[name].Classes];
            Assert.True(decoder.Adapt(window, probabilities));
            return probabilities;
        }),
    ];

    private static void Compare(string name, string quantity, float[] actual, double floor = 0)
    {
        if (Examples.Designs[name].Architecture == "BaseNet")
        {
            Repository.Shared("peers");
        }

        var start = 0;
        foreach (var tensor in Oracle.Value[name][quantity])
        {
            var relative = 1e-4 * Math.Max(1, floor / (tensor.Max(Math.Abs) + 1e-300));
            Examples.AssertClose(tensor, actual[start..(start + tensor.Length)], relative, $"{quantity} values from {start}");
            start += tensor.Length;
        }

        Assert.Equal(start, actual.Length);
    }

    private static IEnumerable<string> Masks(string name, ulong seed) =>
        Forward(name, seed).Layers.OfType<Dropout>().Select(Mask);

    private static string Mask(Dropout layer) => string.Concat(Enumerable.Range(0, TrialCount).SelectMany(trial =>
    {
        var mask = Enumerable.Repeat(1f, layer.Output.Size).ToArray();
        layer.Apply(trial, mask, mask);
        return mask.Select(value => value > 0 ? '1' : '0');
    }));

    private static Dictionary<string, Dictionary<string, double[][]>> AskPyTorch()
    {
        var shared = Path.Combine(Repository.Root, "..", "shared", "peers");
        var epochs = Enumerable.Range(0, TenSteps.Epochs)
            .Select(epoch => new RandomStream(TenSteps.Seed, $"epoch {epoch}"))
            .Select(random => (Order: random.Permutation(TrialCount), DropoutSeed: random.NextBits())).ToArray();
        var designs = Examples.Designs.Where(entry => entry.Value.Architecture != "BaseNet" || Directory.Exists(shared));
        string[] paths = [shared, Repository.File("tests/Networks"), Repository.File("tests/Benchmarks/peers")];
        var cases = designs.ToDictionary(
            entry => entry.Key,
            entry => new
            {
                Design = entry.Value,
                NetworkOf(entry.Key).Weights,
                NetworkOf(entry.Key).Statistics,
                Trials = TrialsOf(entry.Key).Trials.Items.Select(trial => trial.Values),
                TrialsOf(entry.Key).Labels,
                Windows = Examples.Windows(entry.Value, WindowCount),
                Masks = Masks(entry.Key, DropoutSeed),
                Orders = epochs.Select(epoch => epoch.Order),
                StepMasks = epochs.SelectMany(epoch => Masks(entry.Key, epoch.DropoutSeed)),
            });
        return Python.Evaluate<Dictionary<string, Dictionary<string, double[][]>>>(
            """
            sys.path += data["paths"]
            import torch_oracle
            result = {name: torch_oracle.evaluate(case) for name, case in data["cases"].items()}
            """,
            new { cases, paths });
    }
}
