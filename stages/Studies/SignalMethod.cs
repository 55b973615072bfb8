using BciPipeline.Common;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Networks;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;

namespace BciPipeline.Stages.Studies;

/// <summary>
/// A method that decodes the signal itself, checked against the cohort's trials. The stages plan its units from this.
/// </summary>
internal sealed class SignalMethod
{
    /// <param name="model">A network's name, or RiemannMDM.</param>
    public SignalMethod(StudyPlan plan, PreparedCohort prepared, Settings settings, string model)
    {
        (Graph, Classes, Model) = (plan.Graph, plan.Cohort.Classes.Count, model);
        Settings = settings.With(PreprocessSettings.Channels, prepared.Channels).With(PreprocessSettings.Rate, prepared.Rate);
        Design = model == ReplaySettings.RiemannMdm ? null : Designed(model, prepared);
        Windowing = WindowSettings.Windows(Settings, prepared.Samples);
        TrialSamples = prepared.Samples;
        if (WindowAlignment.MeanOf(settings) == ReferenceMean.Riemannian && Windowing.Length <= Windowing.Channels)
        {
            throw settings.Error(WindowSettings.Length, $"a window of {Windowing.Length} samples has a singular covariance over "
                + $"{Windowing.Channels} channels, and so no Riemannian mean. Lengthen {WindowSettings.Length}, or keep "
                + "fewer channels.");
        }
    }

    public WorkGraph Graph { get; }

    /// <summary>With channels and rate settled.</summary>
    public Settings Settings { get; }

    public string Model { get; }

    public int Classes { get; }

    public int TrialSamples { get; }

    public Windowing Windowing { get; }

    /// <summary>Null for RiemannMDM.</summary>
    public NetworkDesign? Design { get; }

    private NetworkDesign Designed(string network, PreparedCohort prepared)
    {
        var pooling = Settings.Has(WindowSettings.Length)
            ? new Rap(Settings.Get(WindowSettings.Length), Settings.Get(WindowSettings.UpdateRate))
            : null;
        var design = new NetworkDesign(network, prepared.Channels.Count, prepared.Samples, prepared.Rate, Classes, pooling);
        try
        {
            design.Validate();
            return design;
        }
        catch (InputException error)
        {
            throw Settings.Error(pooling is null ? PreprocessSettings.WindowEnd : WindowSettings.Length, error.Message);
        }
    }
}
