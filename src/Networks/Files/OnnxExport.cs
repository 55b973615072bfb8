using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks.Files;

/// <summary>A network as an ONNX model that decodes each window of a batch alone, as a <see cref="Predictor"/> does.</summary>
public static class OnnxExport
{
    /// <summary>The input's name: float32, batch × channels × the samples of one window.</summary>
    public const string Input = "signal";

    /// <summary>The output's name: float32, batch × classes.</summary>
    public const string Output = "probabilities";

    private const int FileVersion = 7, OperatorSet = 13;

    public static byte[] ToBytes(Network network)
    {
        var (design, graph) = (network.Design, new OnnxGraph(Input));
        var stack = design.Build(design.WindowSamples, capacity: 0);
        foreach (var layer in stack.Layers)
        {
            layer.Prepare(network, Mode.Inference, trials: 1, new double[layer.SumCount]);
            layer.Export(network, graph);
        }

        graph.Reshape(0, stack.Shape.Maps);
        if (stack.Shape.Maps < design.Classes)
        {
            graph.PrependZero();
        }

        return new ProtoMessage()
            .Add(1, FileVersion)
            .Add(2, "bci-pipeline")
            .Add(7, graph.Finish(design.Architecture, [design.Channels, design.WindowSamples], Output, [design.Classes]))
            .Add(8, new ProtoMessage().Add(2, OperatorSet))
            .Add(14, new ProtoMessage().Add(1, "sampling_rate").Add(2, $"{design.Rate}"))
            .Add(14, new ProtoMessage().Add(1, "hop_samples").Add(2, $"{design.HopSamples}"))
            .ToBytes();
    }
}
