using BciPipeline.Common;
using BciPipeline.Decoding.Covariances;

namespace BciPipeline.Decoding.Tests;

public class CovarianceSetTests
{
    [Fact]
    public void Covariance_IsCentredAndUnbiased() =>
        Assert.Equal([1, -2, 4], CovarianceSet.FromTrials([11, 12, 13, 4, 2, 0], channels: 2, samples: 3).Packed.Values);

    [Fact]
    public void ASampleThatIsNoNumber_IsRefused() =>
        Assert.StartsWith(
            "Trial 2", Assert.Throws<InputException>(() => CovarianceSet.FromTrials([1, 2, 3, float.NaN], 1, 2)).Message);

    [Fact]
    public void ASubjectWithoutSignal_IsRefused() =>
        Assert.All(
            Catalogue.Alignments,
            entry => Assert.Throws<InputException>(() => entry.Method.Fit(CovarianceSet.FromTrials(new float[12], 2, 3))));
}
