using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>A member of the CSP family. The members differ in how they estimate the covariance of each class.</summary>
public interface ISpatialFilter
{
    /// <summary>Fills a packed covariance per class, from the source and from one draw's labelled target trials.</summary>
    void ClassCovariances(ClassSums source, ClassSums calibration, Matrix destination);
}
