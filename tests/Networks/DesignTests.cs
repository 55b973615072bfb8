using System.Numerics.Tensors;
using BciPipeline.Common;
using BciPipeline.Networks.Layers;
using BciPipeline.Networks.Training;

namespace BciPipeline.Networks.Tests;

public sealed class DesignTests
{
    [Theory]
    [InlineData(1216, 61)]
    [InlineData(960, 45)]
    [InlineData(975, 45)]
    [InlineData(256, 1)]
    public void Rap_GivesThePapersWindows_ForEveryNetwork(int samples, int windows)
    {
        foreach (var architecture in Architecture.All)
        {
            var design = new NetworkDesign(architecture.Name, 2, samples, 256, 2, new(1, 16));
            Assert.Equal((256, 16, windows), (design.WindowSamples, design.HopSamples, design.WindowsIn(samples)));
            Assert.Equal(windows, new Pass(Examples.Perturbed(design), samples, capacity: 1).Windows);
        }
    }

    [Theory]
    [InlineData(27, 3457)]
    [InlineData(20, 3177)]
    public void BaseNet_HasThePublishedNumberOfWeights(int channels, int weights) =>
        Assert.Equal(weights, Examples.Perturbed(new("BaseNet", channels, 960, 256, 2, new(1, 16))).Weights.Length);

    [Fact]
    public void WindowsDecodedAlone_EqualJointDecoding_WhereNothingIsPadded()
    {
        var design = Examples.Designs["ShallowCNN with RAP"];
        var (network, trials) = (Examples.Perturbed(design), Examples.Trials(design, 1).Trials);
        var (pass, alone) = (new Pass(network, design.Samples, 1), new float[design.WindowsIn(design.Samples) * 2]);
        pass.Forward(trials.Items, Mode.Inference);
        Assert.True(new Predictor(network).PredictWindows(trials[0], alone));
        Examples.AssertClose([.. Objectives.Probabilities(pass, 1).SelectMany(p => p)], alone, 1e-5);
    }

    [Theory]
    [InlineData("BaseNet", 160, 1, 16, "Update at 10 or 20 Hz, or resample to 128 or 256 Hz.")]
    [InlineData("BaseNet", 250, 1, 16, "Update at 15.625 or 31.25 Hz, or resample to 128 or 256 Hz.")]
    [InlineData("BaseNet", 100, 1, 16, "Update at 12.5 Hz, or resample to 128 Hz.")]
    [InlineData("EEGNet", 160, 1, 16, "Update at 10 or 20 Hz, or resample to 128 or 192 Hz.")]
    [InlineData("ShallowCNN", 250, 1, 16, "Update at 15.625 or 25 Hz, or resample to 240 or 256 Hz.")]
    [InlineData("BaseNet", 256, 0.9, 16, "Use a window of 0.875 or 0.90625 s.")]
    [InlineData("BaseNet", 256, 1, 0, "must be positive")]
    [InlineData("BaseNet", 256, double.NaN, 16, "must be positive")]
    [InlineData("BaseNet", 256, 8, 16, "shorter than BaseNet's window of 8 s")]
    [InlineData("ShallowCNN", 256, 0.0625, 16, "at least 26 samples")]
    [InlineData("EegNet", 256, 1, 16, "Did you mean EEGNet?")]
    public void ADesignThatCannotWork_IsRefusedWithACure(string name, double rate, double window, double update, string cure)
    {
        var design = new NetworkDesign(name, 4, 1000, rate, 2, new(window, update));
        Assert.Contains(cure, Assert.Throws<InputException>(design.Validate).Message);
    }

    [Fact]
    public void AtAnySize_TheGradientMatchesFiniteDifferences()
    {
        Assert.All(Enumerable.Range(0, 90).Select(Examples.AnyDesign), design =>
        {
            var (network, set) = (Examples.Perturbed(design), Examples.Trials(design, 7));
            var (pass, start) = (new Pass(network, design.Samples, set.Count), network.Weights.ToArray());
            var gradient = new float[start.Length];
            double LossAt(float step)
            {
                TensorPrimitives.MultiplyAdd(gradient, step, start, network.Weights);
                pass.Forward(set.Trials.Items, Mode.Training(1));
                return Objectives.CrossEntropy(pass, [.. set.Labels]);
            }

            LossAt(0);
            pass.Backward(gradient);
            Assert.Equal(design.WindowsIn(design.Samples), pass.Windows);
            var norm = TensorPrimitives.Norm(gradient);
            var step = 3e-4f / Math.Max(1, norm) / norm;
            Assert.Equal(1, (LossAt(step) - LossAt(-step)) / (2 * step * norm * norm), 0.01);
        });
    }

    [Theory]
    [InlineData("BaseNet", 8)]
    [InlineData("EEGNet", 32)]
    [InlineData("ShallowCNN", 99)]
    public void TheShortestTrialThatIsAccepted_Trains(string name, int samples)
    {
        var design = new NetworkDesign(name, 1, samples, 250, 2);
        Assert.Throws<InputException>((design with { Samples = samples - 1 }).Validate);
        var losses = Trainer.Train(Examples.Perturbed(design), Examples.Trials(design, 3), new() { Epochs = 2, BatchSize = 2 });
        Assert.All(losses, loss => Assert.InRange(loss.Training, 0.01, 10));
    }
}
