using System.Runtime.CompilerServices;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>
/// LDA of the labelled target vectors, with equal priors and the covariance (1 − γ) S + γ tr(S)/d I. S = Σ z zᵀ / n over the
/// class-centred vectors z, and γ is their <see cref="LedoitWolf"/> intensity.
/// </summary>
internal sealed class LedoitWolfLda : IInductiveClassifier
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IDecisionRule Fit(LabelledAccess access)
    {
        var (features, labels, classes) = (access.Calibration.Features, access.Calibration.Labels, access.Calibration.ByClass);
        var centred = Matrix.Uninitialised(features.Columns, features.Rows);
        for (var row = 0; row < features.Rows; row++)
        {
            for (var j = 0; j < features.Columns; j++)
            {
                centred[j, row] = features[row, j] - classes[labels[row]].Mean[j];
            }
        }

        var scatter = centred.TimesTranspose(centred);
        var (intensity, level) = (new LedoitWolf().Intensity(centred, scatter), scatter.Trace() / features.Values.Length);
        var covariance = (1 - intensity) / features.Rows * scatter;

        // One vector per class has no scatter, and the nearest mean decides.
        covariance.AddToDiagonal(level > 0 ? intensity * level : 1);
        var precision = SymmetricEigen.Of(covariance).PseudoInverse();
        return Lda.Discriminant(classes, gap => precision.Times(gap), withPriors: false);
    }
}
