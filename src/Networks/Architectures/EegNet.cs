using BciPipeline.Networks.Kernels;
using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks.Architectures;

internal sealed class EegNet()
    : Architecture("EEGNet", "Four temporal and eight spatial filters, then a separable block.", "Lawhern et al. 2018")
{
    private const int LastPool = 8;

    internal override int Downsampling => 4;

    internal override int ShortestInput(NetworkDesign design) => design.Rap is null ? Downsampling * LastPool : Downsampling;

    internal override void Build(NetworkDesign design, LayerStack stack)
    {
        var taps = Math.Max(2, (int)(design.Rate / 2));
        Pooling last = design.Rap is null
            ? new(LastPool, LastPool)
            : new(design.WindowSamples / Downsampling, design.HopSamples / Downsampling);
        stack.Add(new SeparableInput(stack, filters: 4, new(taps, Lead: (taps / 2) - 1), depth: 2));
        stack.Add(new Normalisation<Elu>(stack, new(Downsampling, Downsampling)));
        stack.Add(new Dropout(stack, 0.25));
        stack.Add(new Depthwise(stack, new(Taps: 16, Lead: 7)));
        stack.Add(new Pointwise(stack, maps: 8));
        stack.Add(new Normalisation<Elu>(stack, last));
        stack.Add(new Dropout(stack, 0.25));
        stack.Add(Pointwise.Dense(stack, design.Classes, perStep: design.Rap is not null));
    }
}
