using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Sources;

/// <summary>In siemens per metre.</summary>
public sealed record Conductivities(double Brain = 0.47, double Skull = 0.02, double Scalp = 0.41);

/// <summary>A head as a volume conductor.</summary>
public interface IConductor
{
    /// <summary>
    /// Electrodes × (3 × sources): the potential, in volts per ampere-metre and against no particular reference, of a dipole
    /// along x, y and z at each source. An electrode counts as being at the nearest point of the scalp.
    /// </summary>
    Matrix Leadfield(IReadOnlyList<Point> electrodes, IReadOnlyList<Point> sources);
}
