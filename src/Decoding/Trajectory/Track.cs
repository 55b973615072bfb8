namespace BciPipeline.Decoding.Trajectory;

/// <summary>A point's positions over time, at any rate. Samples that are not finite count as missing.</summary>
public sealed class Track
{
    /// <summary>In seconds. A track sampled more slowly than this is bridged from one sample to the next.</summary>
    public const double LongestGap = 0.25;

    private readonly double[] _times, _x, _y;

    /// <summary>Two samples no farther apart than this have none missing between them.</summary>
    private readonly double _unbroken;

    /// <param name="times">In seconds, ascending.</param>
    public Track(double[] times, double[] x, double[] y)
    {
        var known = Enumerable.Range(0, times.Length).Where(i => double.IsFinite(times[i] + x[i] + y[i])).ToArray();
        (_times, _x, _y) =
            (Array.ConvertAll(known, i => times[i]), Array.ConvertAll(known, i => x[i]), Array.ConvertAll(known, i => y[i]));
        var steps = _times.Zip(_times.Skip(1), (before, after) => after - before).Take(1000).Order().ToList();
        _unbroken = 1.5 * steps.ElementAtOrDefault((steps.Count - 1) / 2);
    }

    /// <summary>
    /// The positions at <paramref name="count"/> even times, by linear interpolation. The first and the last may lie up to a
    /// step beyond the samples. Null if any other falls in a gap too long to bridge.
    /// </summary>
    public (double[] X, double[] Y, bool IsBridged)? Sample(double start, double rate, int count)
    {
        var (x, y, isBridged) = (new double[count], new double[count], false);
        for (var i = 0; i < count && _times.Length > 0; i++)
        {
            var time = start + (i / rate);
            var found = Array.BinarySearch(_times, time);
            var (before, after) = found >= 0 ? (found, found) : (Math.Max(~found - 1, 0), Math.Min(~found, _times.Length - 1));
            var gap = _times[after] - _times[before];
            if (gap == 0 || gap > Math.Max(LongestGap, _unbroken))
            {
                before = after = time - _times[before] <= _times[after] - time ? before : after;
                if (Math.Abs(time - _times[before]) > (i == 0 || i == count - 1 ? 1 / rate : 1e-6))
                {
                    return null;
                }
            }

            var share = before == after ? 0 : (time - _times[before]) / gap;
            (x[i], y[i]) = (double.Lerp(_x[before], _x[after], share), double.Lerp(_y[before], _y[after], share));
            isBridged |= before != after && gap > _unbroken;
        }

        return _times.Length > 0 ? (x, y, isBridged) : null;
    }
}
