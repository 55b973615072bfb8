using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding;

/// <summary>What a classifier may see under <see cref="Access.Transductive"/>.</summary>
/// <param name="Test">The features of the test trials, which have no labels here.</param>
/// <param name="Guesses">The classifier's own classes for the test trials at the previous budget; null at its first.</param>
public sealed record TransductiveAccess(LabelledAccess Labelled, Matrix Test, int[]? Guesses);
