namespace BciPipeline.Numerics.Statistics;

/// <summary>
/// P-values adjusted for a family of m tests, in the order given. A NaN stays NaN and does not count as a test.
/// </summary>
public static class MultipleTesting
{
    /// <summary>Bounds the chance of any false finding: p̃₍ᵢ₎ = max over j ≤ i of (m − j + 1)·p₍ⱼ₎ (Holm 1979).</summary>
    public static double[] Holm(ReadOnlySpan<double> p)
    {
        var adjusted = p.ToArray();
        var order = Ascending(p);
        var largest = 0.0;
        for (var j = 0; j < order.Length; j++)
        {
            adjusted[order[j]] = largest = Math.Clamp((order.Length - j) * p[order[j]], largest, 1);
        }

        return adjusted;
    }

    /// <summary>Bounds the false discovery rate: p̃₍ᵢ₎ = min over j ≥ i of m·p₍ⱼ₎/j (Benjamini and Hochberg 1995).</summary>
    public static double[] BenjaminiHochberg(ReadOnlySpan<double> p)
    {
        var adjusted = p.ToArray();
        var order = Ascending(p);
        var smallest = 1.0;
        for (var j = order.Length; j > 0; j--)
        {
            adjusted[order[j - 1]] = smallest = Math.Min(smallest, order.Length * p[order[j - 1]] / j);
        }

        return adjusted;
    }

    private static ReadOnlySpan<int> Ascending(ReadOnlySpan<double> p)
    {
        var order = new int[p.Length];
        for (var i = 0; i < order.Length; i++)
        {
            order[i] = i;
        }

        // NaN sorts first.
        Array.Sort(p.ToArray(), order);
        return order.AsSpan(p.Count(double.NaN));
    }
}
