using BciPipeline.Numerics;

namespace BciPipeline.Networks.Tests;

/// <summary>Small networks and generated trials. Their sizes are odd, so that every kernel meets its edges.</summary>
internal static class Examples
{
    public static Dictionary<string, NetworkDesign> Designs { get; } = new()
    {
        ["BaseNet with RAP"] = new("BaseNet", 5, 339, 256, 2, new(1, 16)),
        ["BaseNet, 3 classes"] = new("BaseNet", 3, 101, 256, 3),
        ["EEGNet"] = new("EEGNet", 7, 203, 160, 2),
        ["EEGNet with RAP, 3 classes"] = new("EEGNet", 3, 150, 50, 3, new(2, 2.5)),
        ["ShallowCNN, 4 classes"] = new("ShallowCNN", 5, 131, 160, 4),
        ["ShallowCNN with RAP"] = new("ShallowCNN", 3, 133, 100, 2, new(1, 10)),
    };

    public static TheoryData<string> Names => [.. Designs.Keys];

    /// <summary>A valid design of any kind and of small, arbitrary sizes.</summary>
    public static NetworkDesign AnyDesign(int seed)
    {
        var random = new Random(seed);
        var architecture = Architecture.All[seed % Architecture.All.Count];
        var (rate, channels, classes) = (random.Next(8, 300), random.Next(1, 10), random.Next(2, 7));
        var design = new NetworkDesign(architecture.Name, channels, Samples: 0, rate, classes);
        if (random.Next(2) == 0)
        {
            return design with { Samples = architecture.ShortestInput(design) + random.Next(200) };
        }

        var (window, hop) = (architecture.Downsampling * random.Next(32, 48), architecture.Downsampling * random.Next(1, 60));
        return design with { Samples = window + random.Next(3 * hop), Rap = new((double)window / rate, (double)rate / hop) };
    }

    /// <summary>A network whose scales, shifts and statistics have all left their initial values.</summary>
    public static Network Perturbed(NetworkDesign design)
    {
        var random = new RandomStream(1, "network");
        var network = Network.Create(design, random);
        foreach (var values in new[] { network.Weights, network.Statistics })
        {
            foreach (ref var value in values.AsSpan())
            {
                value += value is 0 or 1 ? (float)random.NextUniform(-0.3, 0.3) : 0;
            }
        }

        return network;
    }

    public static float[] Noise(int count, string name = "noise")
    {
        var random = new RandomStream(2, name);
        return [.. Enumerable.Range(0, count).Select(_ => (float)random.NextNormal())];
    }

    /// <summary>Noise with an offset; class k adds a 12 Hz rhythm of the given amplitude to channel k, if there is one.</summary>
    public static TrainingSet Trials(NetworkDesign design, int count, double effect = 1, string name = "trials")
    {
        var (values, size) = (Noise(count * design.Channels * design.Samples, name), design.Channels * design.Samples);
        var random = new RandomStream(3, name);
        for (var trial = 0; trial < count; trial++)
        {
            var phase = random.NextUniform(0, 2 * Math.PI);
            for (var i = 0; i < size; i++)
            {
                var carries = i / design.Samples == trial % design.Classes;
                var rhythm = carries ? Math.Sin(phase + (24 * Math.PI * i / design.Rate)) : 0;
                values[(trial * size) + i] += (float)(0.3 + (effect * rhythm));
            }
        }

        var labels = Enumerable.Range(0, count).Select(trial => trial % design.Classes);
        return new TrialSet(values, design.Channels, design.Samples).Labelled(labels);
    }

    public static float[][] Windows(NetworkDesign design, int count) =>
        [.. Noise(count * design.Channels * design.WindowSamples, "windows").Chunk(design.Channels * design.WindowSamples)];

    /// <summary>The share of windows, each decoded alone, whose most probable class is the trial's.</summary>
    public static double Accuracy(Network network, TrainingSet set)
    {
        var (predictor, design) = (new Predictor(network), network.Design);
        var probabilities = new float[design.WindowsIn(set.Trials.Samples) * design.Classes];
        return Enumerable.Range(0, set.Count).Average(trial =>
        {
            Assert.True(predictor.PredictWindows(set.Trials[trial], probabilities));
            return probabilities.Chunk(design.Classes).Average(p => p[set.Labels[trial]] == p.Max() ? 1 : 0);
        });
    }

    /// <summary>No value may differ by more than a share of the largest expected one.</summary>
    public static void AssertClose(
        IReadOnlyList<double> expected, IReadOnlyList<float> actual, double relative, string what = "values")
    {
        Assert.Equal(expected.Count, actual.Count);
        var error = expected.Select((value, i) => float.IsNaN(actual[i]) ? double.MaxValue : Math.Abs(value - actual[i])).Max();
        Assert.True(error <= relative * expected.Max(Math.Abs), $"The {what} are off by {error / expected.Max(Math.Abs):G3}.");
    }

    public static void AssertSame(Network expected, Network actual)
    {
        Assert.Equal(expected.Design, actual.Design);
        Assert.True(expected.Weights.AsSpan().SequenceEqual(actual.Weights), "The weights differ.");
        Assert.Equal(expected.Statistics, actual.Statistics);
    }
}
