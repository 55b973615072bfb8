using BciPipeline.Common;
using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks.Adaptation;

/// <summary>Adaptive batch normalisation (Li et al. 2016): the target's statistics in place of the source's.</summary>
public static class AdaBN
{
    /// <summary>A copy of the network with the statistics of all the trials, whole, as one batch without dropout.</summary>
    public static Network Offline(Network network, TrialSet calibration)
    {
        calibration.RequireUsableBy(network.Design);
        var adapted = network.Clone();
        new Pass(adapted, calibration.Samples, calibration.Count).Forward(calibration.Items, new(Normaliser.Batch, Momentum: 1));
        return adapted.IsFinite
            ? adapted
            : throw new InputException("The calibration trials are too large for AdaBN to measure. Check the recordings' units.");
    }
}
