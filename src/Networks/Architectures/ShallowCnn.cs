using BciPipeline.Networks.Kernels;
using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks.Architectures;

internal sealed class ShallowCnn()
    : Architecture("ShallowCNN", "The log power of 40 learnt temporal and spatial filters.", "Schirrmeister et al. 2017")
{
    internal override int Downsampling => 1;

    internal override int ShortestInput(NetworkDesign design) => Taps(design) + (design.Rap is null ? Scaled(75, design) - 1 : 0);

    internal override void Build(NetworkDesign design, LayerStack stack)
    {
        // The filters are unpadded, so a window leaves fewer samples than it has.
        Pooling pooling = design.Rap is null
            ? new(Scaled(75, design), Scaled(15, design))
            : new(design.WindowSamples - Taps(design) + 1, design.HopSamples);
        stack.Add(new CombinedInput(stack, filters: 40, Taps(design), maps: 40));
        stack.Add(new Normalisation<Square>(stack, pooling));
        stack.Add(new Logarithm(stack));
        stack.Add(new Dropout(stack, 0.5));
        stack.Add(Pointwise.Dense(stack, design.Classes, perStep: design.Rap is not null));
    }

    private static int Taps(NetworkDesign design) => Scaled(25, design);

    /// <summary>The published lengths are for 250 Hz.</summary>
    private static int Scaled(int samples, NetworkDesign design) => Math.Max(1, (int)Math.Round(samples * design.Rate / 250));
}
