using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Numerics.Optimisation;

/// <summary>Minimises a smooth convex function by limited-memory BFGS with backtracking (Nocedal and Wright 2006, 7.2).</summary>
public static class Lbfgs
{
    private const int Memory = 20;

    /// <summary>
    /// Starts at zero. Stops when no derivative exceeds <paramref name="tolerance"/>, no step helps, or after 2,000 steps.
    /// </summary>
    /// <param name="objective">Gives the value at its first argument, and adds the gradient to its second, which is zero.</param>
    public static double[] Minimise(
        Func<double[], double[], double> objective, int size, double tolerance, CancellationToken cancellation = default)
    {
        double[] x = new double[size], gradient = new double[size];
        var value = objective(x, gradient);
        List<(double[] Step, double[] Change, double Curvature)> history = [];
        for (var iteration = 0; iteration < 2000 && Array.Exists(gradient, g => Math.Abs(g) > tolerance); iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var step = Direction(gradient, history);
            double[] next = new double[size], nextGradient = new double[size];
            for (var halving = 0; ; halving++)
            {
                Vectors.Combine(1, x, 1, step, next);
                Array.Clear(nextGradient);
                var nextValue = objective(next, nextGradient);
                if (nextValue < value + (1e-4 * Vectors.Dot(gradient, step)))
                {
                    value = nextValue;
                    break;
                }

                if (halving == 30)
                {
                    return x;
                }

                Vectors.Scale(0.5, step);
            }

            Vectors.Combine(1, nextGradient, -1, gradient, gradient);
            if (Vectors.Dot(step, gradient) is > 0 and var curvature)
            {
                history = [.. history.TakeLast(Memory - 1), (step, gradient, curvature)];
            }

            (x, gradient) = (next, nextGradient);
        }

        return x;
    }

    private static double[] Direction(double[] gradient, List<(double[] Step, double[] Change, double Curvature)> history)
    {
        double[] direction = [.. gradient], weights = new double[history.Count];
        for (var i = history.Count - 1; i >= 0; i--)
        {
            weights[i] = Vectors.Dot(history[i].Step, direction) / history[i].Curvature;
            Vectors.AddScaled(-weights[i], history[i].Change, direction);
        }

        Vectors.Scale(
            history is [.., var last]
                ? last.Curvature / Vectors.Dot(last.Change, last.Change)
                : 1 / Vectors.Norm(gradient), direction);
        foreach (var (i, (step, change, curvature)) in history.Index())
        {
            Vectors.AddScaled(weights[i] - (Vectors.Dot(change, direction) / curvature), step, direction);
        }

        Vectors.Scale(-1, direction);
        return direction;
    }
}
