using BciPipeline.Networks.Adaptation;
using BciPipeline.Networks.Files;
using BciPipeline.Networks.Training;

namespace BciPipeline.Networks.Tests;

public sealed class AdaptationTests
{
    private static readonly NetworkDesign Small = new("EEGNet", 4, 128, 64, 2);

    public static TheoryData<string> Names => Examples.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void AWindow_AllocatesNothing_EvenWithOnlineAdaBN(string name)
    {
        var design = Examples.Designs[name];
        var network = Examples.Perturbed(design);
        var (window, probabilities) = (Examples.Windows(design, 1)[0], new float[design.Classes]);
        foreach (var decoder in new IWindowDecoder[] { new Predictor(network), new OnlineAdaBN(network) })
        {
            decoder.Adapt(window, probabilities);
            var before = GC.GetAllocatedBytesForCurrentThread();
            decoder.Adapt(window, probabilities);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void BadWindows_AndPredictions_LeaveNoTrace(string name)
    {
        var design = Examples.Designs[name];
        var (network, windows) = (Examples.Perturbed(design), Examples.Windows(design, 7));
        var (expected, actual) = (new float[design.Classes], new float[design.Classes]);
        Func<IWindowDecoder>[] kinds = [() => new OnlineAdaBN(network, 0.1), () => new EntropyMinimisation(network, 3)];
        foreach (var create in kinds)
        {
            var (clean, disturbed) = (create(), create());
            foreach (var window in windows)
            {
                foreach (var value in new[] { float.NaN, float.PositiveInfinity, 1e30f })
                {
                    Assert.False(disturbed.Adapt([.. window[..20], value, .. window[21..]], actual));
                    Assert.All(actual, p => Assert.Equal(1f / design.Classes, p));
                }

                Assert.True(disturbed.Predict(windows[0], actual));
                Assert.True(clean.Adapt(window, expected) && disturbed.Adapt(window, actual));
                Assert.Equal(expected, actual);
            }

            Assert.True(clean.Adapt(new float[windows[0].Length], actual), "A flat window must still give finite output.");
        }

        Examples.AssertSame(Examples.Perturbed(design), network);
    }

    [Fact]
    public void AdaBN_UndoesAChangeOfGain()
    {
        var network = Trained();
        var test = Examples.Trials(Small, 200, name: "test");
        float[] quiet = [.. test.Trials.Items.SelectMany(trial => trial.Values.ToArray()).Select(value => value / 20)];
        var target = new TrialSet(quiet, Small.Channels, Small.Samples).Labelled(test.Labels);
        var online = new OnlineAdaBN(network, momentum: 0.05);
        Assert.All(Enumerable.Range(0, target.Count), trial => online.Adapt(target.Trials[trial], new float[2]));

        Assert.InRange(Examples.Accuracy(network, target), 0, 0.7);
        Assert.InRange(Examples.Accuracy(AdaBN.Offline(network, target.Trials), target), 0.9, 1);
        Assert.InRange(Examples.Accuracy(online.Network, target), 0.9, 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TTime_LowersItsLoss_AndSkipsBrokenTrials(bool balanced)
    {
        var (network, stream) = (Trained(), Examples.Trials(Small, 60, effect: 0.5, name: "stream").Trials);
        TTime clean = new(network, seed: 0, balanced: balanced), disturbed = new(network, seed: 0, balanced: balanced);
        for (var first = 0; first + 8 <= stream.Count; first++)
        {
            Assert.True(clean.Update(stream.Subset(Enumerable.Range(first, 8))));
        }

        double Loss(Network model)
        {
            var pass = new Layers.Pass(model, stream.Samples, stream.Count);
            pass.Forward(stream.Items, new(Layers.Normaliser.Batch));
            return Objectives.InformationMaximisation(pass, [1, 1]);
        }

        Assert.True(Loss(clean.Network) < Loss(network) - 0.02, $"{Loss(clean.Network)} against {Loss(network)}");
        Assert.False(disturbed.Update(new(Enumerable.Repeat(float.NaN, 8 * 4 * 128).ToArray(), 4, 128)));
        Assert.Equal(ModelFile.ToBytes(network), ModelFile.ToBytes(disturbed.Network));
        Assert.True(disturbed.Update(stream.Subset(Enumerable.Range(0, 8))));
    }

    private static Network Trained()
    {
        var network = Network.Create(Small, new(0, "source"));
        Trainer.Train(network, Examples.Trials(Small, 64), new() { Epochs = 20, BatchSize = 16, LearningRate = 0.005 });
        return network;
    }
}
