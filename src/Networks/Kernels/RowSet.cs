namespace BciPipeline.Networks.Kernels;

/// <summary>
/// The rows of a (maps × samples) signal, each at every lag of an unpadded filter: row (map, lag) starts at
/// map·samples + lag. A convolution is then a matrix product, and nothing is copied.
/// </summary>
internal sealed class RowSet(int maps, int samples, int taps = 1)
{
    public int[] Starts { get; } = [.. Enumerable.Range(0, maps * taps).Select(row => (row / taps * samples) + (row % taps))];

    public int Maps => maps;

    public int Samples => samples;

    public int Count => Starts.Length;

    public int Length { get; } = samples - taps + 1;

    public int SignalSize => maps * samples;
}
