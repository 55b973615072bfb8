using BciPipeline.Common;
using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks;

/// <summary>Everything about a network but its weights.</summary>
/// <param name="Samples">The length of a trial. With <paramref name="Rap"/>, any input of at least one window will do.</param>
/// <param name="Rate">The sampling rate in hertz.</param>
/// <param name="Rap">Null for one decision per trial.</param>
public sealed record NetworkDesign(string Architecture, int Channels, int Samples, double Rate, int Classes, Rap? Rap = null)
{
    /// <summary>The samples that one decision is made from.</summary>
    public int WindowSamples => Rap is null ? Samples : (int)Math.Round(Rap.WindowSeconds * Rate);

    /// <summary>The samples between the starts of two windows.</summary>
    public int HopSamples => Rap is null ? Samples : (int)Math.Round(Rate / Rap.UpdateRate);

    public int WindowsIn(int samples) => samples < WindowSamples ? 0 : ((samples - WindowSamples) / HopSamples) + 1;

    /// <exception cref="InputException">No such network can be built.</exception>
    public void Validate()
    {
        var architecture = Networks.Architecture.Named(Architecture);
        if (Channels < 1 || Classes < 2 || !(Rate > 0 && double.IsFinite(Rate)))
        {
            throw new InputException(
                $"{Architecture} needs a channel, two classes and a positive sampling rate, "
                + $"but has {Channels}, {Classes} and {Rate} Hz. Select more channels or classes.");
        }

        Rap?.Validate(architecture, Rate);
        if (architecture.ShortestInput(this) is var shortest && WindowSamples < shortest)
        {
            throw new InputException(
                $"{Architecture} needs at least {shortest} samples ({shortest / Rate:G4} s) for a decision, "
                + $"but has {WindowSamples}. Use a longer window.");
        }

        Require(Channels, Samples);
    }

    /// <summary>Refuses trials of a shape that the network cannot take.</summary>
    internal void Require(int channels, int samples)
    {
        if (channels != Channels || (Rap is null && samples != Samples))
        {
            throw new InputException(
                $"This {Architecture} takes {Channels} channels × {Samples} samples, not {channels} × {samples}. "
                + "Prepare the trials as its training data were prepared.");
        }

        if (samples < WindowSamples)
        {
            throw new InputException(
                $"Trials of {samples / Rate:G4} s are shorter than {Architecture}'s window of {WindowSamples / Rate:G4} s. "
                + "Use longer trials or a shorter window.");
        }
    }

    internal LayerStack Build(int samples, int capacity)
    {
        var stack = new LayerStack(new(Channels, samples), capacity);
        Networks.Architecture.Named(Architecture).Build(this, stack);
        return stack;
    }
}
