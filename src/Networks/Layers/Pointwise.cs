using System.Numerics.Tensors;
using BciPipeline.Networks.Files;
using BciPipeline.Networks.Kernels;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Networks.Layers;

/// <summary>output[m, t] = Σ_j w[m, j] · input[j, t], perhaps with a bias.</summary>
internal sealed class Pointwise : Layer
{
    private readonly Shape _input;
    private readonly RowSet _inputRows, _outputRows;
    private readonly Range _weights;
    private readonly Range? _bias;

    public Pointwise(LayerStack stack, int maps)
        : this(stack, stack.Shape, maps)
    {
    }

    private Pointwise(LayerStack stack, Shape input, int maps, bool bias = false)
        : base(input with { Maps = maps })
    {
        (_input, _inputRows, _outputRows) = (input, new(input.Maps, input.Length), new(maps, input.Length));
        _weights = stack.Uniform(maps * input.Maps, fanIn: input.Maps);
        _bias = bias ? stack.Uniform(maps, fanIn: input.Maps) : null;
    }

    /// <summary>The last layer: it gives logits for each step of its input, or once for all steps together.</summary>
    public static Pointwise Dense(LayerStack stack, int logits, bool perStep) =>
        new(stack, perStep ? stack.Shape : new(stack.Shape.Size, 1), logits, bias: true);

    public override void Forward(Network network, in Turn turn, ReadOnlySpan<float> input, Span<float> output)
    {
        Products.Widest.Mix(Weights(network), input, _inputRows, output);
        for (var map = 0; _bias is { } bias && map < Output.Maps; map++)
        {
            var row = output.Slice(map * Output.Length, Output.Length);
            TensorPrimitives.Add(row, network.Weights.AsSpan(bias)[map], row);
        }
    }

    public override void Backward(Network network, in Turn turn, Span<float> input, ReadOnlySpan<float> gradient)
    {
        for (var map = 0; _bias is { } bias && map < Output.Maps; map++)
        {
            var row = gradient.Slice(map * Output.Length, Output.Length);
            turn.Shard.Gradient.AsSpan(bias)[map] += (float)Elementwise.Moments(row).Sum;
        }

        Products.Widest.AddDots(gradient, input, _inputRows, turn.Shard.Gradient.AsSpan(_weights));
        Products.Widest.Mix(Weights(network).Transposed, gradient, _outputRows, input);
    }

    public override void Export(Network network, OnnxGraph graph)
    {
        if (_bias is null)
        {
            graph.Convolve(network.Weights.AsSpan(_weights), [], Output.Maps, taps: 1);
            return;
        }

        graph.Reshape(0, _input.Maps, _input.Length);
        graph.Convolve(network.Weights.AsSpan(_weights), network.Weights.AsSpan(_bias.Value), Output.Maps, taps: 1);
    }

    private MatrixView<float> Weights(Network network) => new(network.Weights.AsSpan(_weights), Output.Maps, _input.Maps);
}
