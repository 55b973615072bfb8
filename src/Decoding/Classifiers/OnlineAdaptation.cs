namespace BciPipeline.Decoding.Classifiers;

/// <summary>OwAR (Wu 2017): <see cref="WeightedAdaptation"/> in which the labelled trials stand for the whole target.</summary>
internal sealed class OnlineAdaptation(double targetWeight) : IInductiveClassifier
{
    public IDecisionRule Fit(LabelledAccess access) =>
        new WeightedAdaptation(targetWeight).Solve(access.Source.ByClass, access.Calibration.ByClass, access.Calibration.ByClass);
}
