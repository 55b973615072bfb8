using System.Runtime.CompilerServices;

namespace BciPipeline.Networks.Training;

/// <summary>Adam (Kingma and Ba 2015) with PyTorch's defaults: β = (0.9, 0.999), ε = 1e-8, no weight decay.</summary>
internal sealed class Adam(Network network)
{
    /// <summary>Backward passes add to this; a step uses it up.</summary>
    public float[] Gradient { get; } = new float[network.Weights.Length];

    public float[] Means { get; } = new float[network.Weights.Length];

    public float[] Squares { get; } = new float[network.Weights.Length];

    public int Steps { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double rate)
    {
        Steps++;
        var (size, unbias) = ((float)(rate / (1 - Math.Pow(0.9, Steps))), (float)(1 / Math.Sqrt(1 - Math.Pow(0.999, Steps))));
        var (weights, gradient, means, squares) = (network.Weights, Gradient, Means, Squares);
        for (var i = 0; i < weights.Length; i++)
        {
            means[i] += 0.1f * (gradient[i] - means[i]);
            squares[i] += 0.001f * ((gradient[i] * gradient[i]) - squares[i]);
            weights[i] -= size * means[i] / ((MathF.Sqrt(squares[i]) * unbias) + 1e-8f);
            gradient[i] = 0;
        }
    }
}
