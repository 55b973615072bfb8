using BciPipeline.Common;
using BciPipeline.Networks.Training;

namespace BciPipeline.Networks.Tests;

public sealed class TrainerTests
{
    private static readonly NetworkDesign Small = new("EEGNet", 4, 128, 64, 2);

    public static TheoryData<string> Names => Examples.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryNetwork_LearnsAnEffect_AndNothingWithoutOne(string name)
    {
        var design = Examples.Designs[name];
        double Accuracy(double effect)
        {
            var network = Network.Create(design, new(0, name));
            var options = TrainingOptions.Cosine with { Epochs = 20, BatchSize = 16, LearningRate = 0.01 };
            Trainer.Train(network, Examples.Trials(design, 64, effect), options);
            return Examples.Accuracy(network, Examples.Trials(design, 200, effect, "test"));
        }

        Assert.InRange(Accuracy(effect: 2), 0.9, 1);
        Assert.Equal(1.0 / design.Classes, Accuracy(effect: 0), 0.12);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheBits_DependOnTheSeed_ButNotOnThreadsOrSharing(string name)
    {
        var (design, shared) = (Examples.Designs[name], Examples.Trials(Examples.Designs[name], 23));
        Network Train(TrainingSet set, int threads, long seed = 0)
        {
            var network = Examples.Perturbed(design);
            Trainer.Train(network, set, new() { Epochs = 2, BatchSize = 10, Seed = seed }, new() { Threads = threads });
            return network;
        }

        var alone = Train(Examples.Trials(design, 23), threads: 1);
        var pieces = TrainingSet.Concat([shared.Subset(Enumerable.Range(0, 9)), shared.Subset(Enumerable.Range(9, 14))]);
        Parallel.For(1, 5, threads => Examples.AssertSame(alone, Train(pieces, threads)));
        Assert.NotEqual(alone.Weights, Train(shared, 1, seed: 1).Weights);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AStoppedTraining_ResumesToTheSameBits(bool withTarget)
    {
        using var folder = new TemporaryFolder();
        var (source, target) = (Examples.Trials(Small, 40, effect: 0), Examples.Trials(Small, 20, name: "target").Trials);
        var options = TrainingOptions.EarlyStopping with { Epochs = 8, BatchSize = 8, Decays = true };
        IReadOnlyList<EpochLoss> Train(Network network, TrainingRun run) => withTarget
            ? Trainer.TrainWithClassConfusion(network, source, target, options, run)
            : Trainer.Train(network, source, options, run);

        var (whole, resumed, computed) = (Examples.Perturbed(Small), Examples.Perturbed(Small), new List<int>());
        var losses = Train(whole, new());
        using var stop = new CancellationTokenSource();
        var run = new TrainingRun { Checkpoint = folder["checkpoint"], OnEpoch = loss => computed.Add(loss.Epoch) };
        var stopping = run with { Cancellation = stop.Token, OnEpoch = loss => (loss.Epoch == 4 ? stop : null)?.Cancel() };
        Assert.Throws<OperationCanceledException>(() => Train(Examples.Perturbed(Small), stopping));

        Assert.Equal(losses, Train(resumed, run));
        Assert.Equal([5, 6, 7], computed);
        Examples.AssertSame(whole, resumed);
    }

    [Theory]
    [InlineData("damaged")]
    [InlineData("other trials")]
    [InlineData("other options")]
    public void ACheckpointThatDoesNotBelong_IsIgnored(string fault)
    {
        using var folder = new TemporaryFolder();
        var (set, options) = (Examples.Trials(Small, 8), new TrainingOptions { Epochs = 2 });
        var run = new TrainingRun { Checkpoint = folder["checkpoint"] };
        var earlier = fault == "other trials" ? Examples.Trials(Small, 8, name: "other") : set;
        Trainer.Train(Examples.Perturbed(Small), earlier, options with { Seed = fault == "other options" ? 1 : 0 }, run);
        var bytes = File.ReadAllBytes(run.Checkpoint);
        bytes[100] ^= (byte)(fault == "damaged" ? 1 : 0);
        File.WriteAllBytes(run.Checkpoint, bytes);

        var (fresh, again) = (Examples.Perturbed(Small), Examples.Perturbed(Small));
        Trainer.Train(fresh, set, options);
        Trainer.Train(again, set, options, run);
        Examples.AssertSame(fresh, again);
    }

    [Fact]
    public void EarlyStopping_WaitsItsPatience_AndRestoresTheBestEpoch()
    {
        var (set, options) = (Examples.Trials(Small, 40, effect: 0), TrainingOptions.EarlyStopping with { LearningRate = 0.01 });
        var (network, after) = (Examples.Perturbed(Small), new List<Network>());
        var losses = Trainer.Train(network, set, options, new() { OnEpoch = _ => after.Add(network.Clone()) });
        var best = losses.MinBy(loss => loss.Validation)!.Epoch;
        Assert.Equal(best + 1 + options.Patience, losses.Count);
        Examples.AssertSame(after[best], network);
    }

    [Fact]
    public void Validation_TakesTheSameShareOfEachClass_AndNoTrainingTrial()
    {
        var set = Examples.Trials(Small, 50).Trials.Labelled(Enumerable.Range(0, 50).Select(i => i < 40 ? 0 : 1));
        var (training, validation) = Trainer.Split(set, TrainingOptions.EarlyStopping);
        Assert.Equal((10, 2), (validation.Count, validation.Labels.Sum()));
        Assert.Equal(set.Trials.Items.Except(validation.Trials.Items), training.Trials.Items);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(10, 0.5e-3)]
    [InlineData(20, 1e-3)]
    [InlineData(60, 0.5e-3)]
    public void TheSchedule_WarmsUpAndDecays(int epoch, double rate) =>
        Assert.Equal(rate, TrainingOptions.Cosine.RateAt(epoch), 1e-15);

    [Fact]
    public void ClassConfusion_MakesTheTargetsPredictionsSurer()
    {
        var (source, target) = (Examples.Trials(Small, 64), Examples.Trials(Small, 48, effect: 0.4, name: "target").Trials);
        var (plain, confused) = (Examples.Perturbed(Small), Examples.Perturbed(Small));
        var options = TrainingOptions.Constant with { Epochs = 60, LearningRate = 0.01 };
        Trainer.Train(plain, source, options);
        Trainer.TrainWithClassConfusion(confused, source, target, options);
        double Confusion(Network network)
        {
            var pass = new Layers.Pass(network, target.Samples, target.Count);
            pass.Forward(target.Items, new(Layers.Normaliser.Batch));
            return Objectives.ClassConfusion(pass);
        }

        Assert.True(Confusion(confused) < Confusion(plain) - 0.02, $"{Confusion(confused)} against {Confusion(plain)}");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ADivergingTraining_StopsWithAMessage(string name)
    {
        var design = Examples.Designs[name];
        var error = Assert.Throws<ExternalFailureException>(() =>
            Trainer.Train(Examples.Perturbed(design), Examples.Trials(design, 16), new() { LearningRate = 1e6, BatchSize = 4 }));
        Assert.Contains("Lower the learning rate", error.Message);
    }

    [Fact]
    public void UnusableTrials_AreRefusedBeforeTraining()
    {
        string Refusal(TrainingSet set, TrainingOptions? options = null) =>
            Assert.Throws<InputException>(() => Trainer.Train(Examples.Perturbed(Small), set, options ?? new())).Message;

        var values = Examples.Noise(3 * 4 * 128);
        values[600] = float.NaN;
        Assert.Contains("Trial 2 of the 3", Refusal(new TrialSet(values, 4, 128).Labelled([0, 1, 0])));
        Assert.Contains("4 channels × 128 samples", Refusal(Examples.Trials(Small with { Channels = 5 }, 4)));
        Assert.Contains("no trials", Refusal(Examples.Trials(Small, 0)));
        Assert.Contains("too few", Refusal(Examples.Trials(Small, 2), TrainingOptions.EarlyStopping));
        Assert.Contains("batch size", Refusal(Examples.Trials(Small, 2), new() { BatchSize = 0 }));
    }
}
