using BciPipeline.Common;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Artifacts;

/// <summary>Sparse generalised eye artifact subspace subtraction (Kobler et al. 2020).</summary>
public static class Sgeyesub
{
    /// <summary>
    /// The matrix C (channels × channels) whose product with a sample is that sample without eye artifacts. It removes the two
    /// directions of gaze, and then what is left of blinks.
    /// </summary>
    /// <exception cref="InputException">No filter tells two kinds of samples apart.</exception>
    public static Matrix Fit(EyeSamples samples)
    {
        var noise = ShrunkCovariance.Of(samples.Rest);
        Matrix[] looks = [samples.Right, samples.Left, samples.Up, samples.Down];
        var most = looks.Max(look => look.Rows);
        looks = Array.ConvertAll(looks, look => Repeated(look, most));
        var gaze = Subtraction(
            [Filter(looks[2], looks[3], noise, "up from down"), Filter(looks[0], looks[1], noise, "right from left")], looks);

        var count = Math.Min(2 * samples.Blink.Rows, samples.Rest.Rows);
        var rest = samples.Rest.TimesTranspose(gaze);
        Matrix[] lids = [Repeated(samples.Blink, count).TimesTranspose(gaze), Repeated(rest, count)];
        return Subtraction([Filter(lids[0], lids[1], ShrunkCovariance.Of(rest), "blinks from rest")], lids) * gaze;
    }

    /// <summary>I − A Wᵀ, with the patterns A = Σ W (WᵀΣW)⁻¹ of the filters W.</summary>
    private static Matrix Subtraction(Matrix[] filters, Matrix[] classes)
    {
        var (w, covariance) = (Matrix.Stack(filters), ShrunkCovariance.Of(Matrix.Stack(classes)));
        var patterns = covariance.TimesTranspose(w) * SymmetricEigen.Of(w.Congruence(covariance)).PseudoInverse();
        return Matrix.Identity(w.Columns) - (patterns * w);
    }

    private static Matrix Filter(Matrix positive, Matrix negative, Matrix noise, string what) =>
        SparseLogistic.Fit(positive, negative, noise) is { } weights && weights.Any(weight => weight != 0)
            ? new(1, weights.Length, weights)
            : throw new InputException($"no filter was found that tells {what}.");

    private static Matrix Repeated(Matrix samples, int count) =>
        samples.SelectRows([.. Enumerable.Range(0, count).Select(row => row % samples.Rows)]);
}
