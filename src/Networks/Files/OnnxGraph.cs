using System.Runtime.InteropServices;
using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks.Files;

/// <summary>
/// An ONNX graph in which each operator takes the result of the one before. Field numbers are those of onnx.proto.
/// </summary>
internal sealed class OnnxGraph(string input)
{
    private const int FloatTensor = 1, LongTensor = 7, IntAttribute = 2, IntsAttribute = 7;

    private readonly ProtoMessage _graph = new();
    private readonly string _input = input;
    private int _names;

    /// <summary>The name of the latest result.</summary>
    public string Current { get; private set; } = input;

    public static ProtoMessage Number(string name, long value) =>
        new ProtoMessage().Add(1, name).Add(3, value).Add(20, IntAttribute);

    public static ProtoMessage List(string name, params long[] values) =>
        values.Aggregate(new ProtoMessage().Add(1, name), (attribute, value) => attribute.Add(8, value)).Add(20, IntsAttribute);

    public string Constant(ReadOnlySpan<float> values, params long[] shape) =>
        Constant(FloatTensor, MemoryMarshal.AsBytes(values), shape);

    public void Apply(string operation, string[]? operands = null, params ProtoMessage[] attributes) =>
        Apply(operation, $"{operation}_{_names++}", [Current, .. operands ?? []], attributes);

    /// <summary>A 0 keeps that dimension.</summary>
    public void Reshape(params long[] shape) =>
        Apply("Reshape", [Constant(LongTensor, MemoryMarshal.AsBytes(shape.AsSpan()), [shape.Length])]);

    /// <summary>Convolves along time and over all maps, unpadded.</summary>
    public void Convolve(
        ReadOnlySpan<float> weights, ReadOnlySpan<float> bias, int maps, int taps, params ProtoMessage[] attributes)
    {
        var kernel = Constant(weights, maps, weights.Length / maps / taps, taps);
        Apply("Conv", bias.IsEmpty ? [kernel] : [kernel, Constant(bias, maps)], attributes);
    }

    /// <summary>Filters each map alone.</summary>
    public void ConvolveEach(ReadOnlySpan<float> weights, ReadOnlySpan<float> bias, FilterShape shape)
    {
        var maps = weights.Length / shape.Taps;
        Convolve(weights, bias, maps, shape.Taps, Number("group", maps), List("pads", shape.Lead, shape.Trail));
    }

    /// <summary>Turns a single logit z into the two logits (0, z).</summary>
    public void PrependZero() => Apply("Mul", [Constant([0, 1], 2)]);

    /// <summary>Ends the graph with a softmax. Both shapes leave out the batch, which may have any size.</summary>
    public ProtoMessage Finish(string name, long[] inputShape, string output, long[] outputShape)
    {
        Apply("Softmax", output, [Current], []);
        return _graph.Add(2, name).Add(11, Port(_input, inputShape)).Add(12, Port(output, outputShape));
    }

    private static ProtoMessage Port(string name, long[] shape)
    {
        var batch = new ProtoMessage().Add(1, new ProtoMessage().Add(2, "batch"));
        var dimensions = shape.Aggregate(batch, (all, size) => all.Add(1, new ProtoMessage().Add(1, size)));
        var tensor = new ProtoMessage().Add(1, FloatTensor).Add(2, dimensions);
        return new ProtoMessage().Add(1, name).Add(2, new ProtoMessage().Add(1, tensor));
    }

    private void Apply(string operation, string result, string[] operands, ProtoMessage[] attributes)
    {
        var node = operands.Aggregate(new ProtoMessage(), (all, operand) => all.Add(1, operand)).Add(2, result).Add(4, operation);
        _graph.Add(1, attributes.Aggregate(node, (all, attribute) => all.Add(5, attribute)));
        Current = result;
    }

    private string Constant(int type, ReadOnlySpan<byte> bytes, long[] shape)
    {
        var name = $"constant_{_names++}";
        var tensor = shape.Aggregate(new ProtoMessage(), (all, size) => all.Add(1, size));
        _graph.Add(5, tensor.Add(2, type).Add(8, name).Add(9, bytes));
        return name;
    }
}
