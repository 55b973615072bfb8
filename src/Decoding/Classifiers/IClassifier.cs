using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>A classifier that may look at the test trials' features.</summary>
public interface IClassifier
{
    IDecisionRule Fit(TransductiveAccess access);
}

/// <summary>A classifier that does without the test trials, and is never shown them while it learns.</summary>
public interface IInductiveClassifier : IClassifier
{
    IDecisionRule IClassifier.Fit(TransductiveAccess access) => Fit(access.Labelled);

    IDecisionRule Fit(LabelledAccess access);
}

/// <summary>A fitted classifier. It judges each trial alone.</summary>
public interface IDecisionRule
{
    /// <summary>Trials × (classes − 1): the log-odds of each further class against class 0.</summary>
    Matrix LogOdds(Matrix features);
}
