namespace BciPipeline.Decoding.Trajectory;

public static class Knee
{
    /// <summary>
    /// The point, counted from 1, that splits a curve into the two parts that straight lines fit with the least absolute
    /// error. It belongs to both parts. A curve of fewer than three points has its knee at its end.
    /// </summary>
    public static int Of(double[] curve) => curve.Length < 3
        ? curve.Length
        : Enumerable.Range(2, curve.Length - 2).MinBy(knee => Error(curve.AsSpan(0, knee)) + Error(curve.AsSpan(knee - 1)));

    private static double Error(ReadOnlySpan<double> y)
    {
        var middle = (y.Length - 1) / 2.0;
        double mean = 0, moment = 0, spread = 0, error = 0;
        for (var i = 0; i < y.Length; i++)
        {
            mean += y[i] / y.Length;
            moment += (i - middle) * y[i];
            spread += (i - middle) * (i - middle);
        }

        for (var i = 0; i < y.Length; i++)
        {
            error += Math.Abs(y[i] - mean - (moment / spread * (i - middle)));
        }

        return error;
    }
}
