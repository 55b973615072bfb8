using BciPipeline.Networks.Files;

namespace BciPipeline.Networks.Layers;

/// <summary>ln(max(x, 1e-7)).</summary>
internal sealed class Logarithm(LayerStack stack) : Layer(stack.Shape)
{
    private const float Floor = 1e-7f;

    public override void Forward(Network network, in Turn turn, ReadOnlySpan<float> input, Span<float> output)
    {
        for (var i = 0; i < input.Length; i++)
        {
            output[i] = MathF.Log(MathF.Max(input[i], Floor));
        }
    }

    public override void Backward(Network network, in Turn turn, Span<float> input, ReadOnlySpan<float> gradient)
    {
        for (var i = 0; i < input.Length; i++)
        {
            input[i] = input[i] < Floor ? 0 : gradient[i] / input[i];
        }
    }

    public override void Export(Network network, OnnxGraph graph)
    {
        graph.Apply("Max", [graph.Constant([Floor], 1)]);
        graph.Apply("Log");
    }
}
