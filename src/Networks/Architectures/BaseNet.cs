using BciPipeline.Networks.Kernels;
using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks.Architectures;

internal sealed class BaseNet()
    : Architecture("BaseNet", "A wide temporal and spatial block, then a narrow separable one.", "Wimpff et al. 2024")
{
    internal override int Downsampling => 8;

    internal override int ShortestInput(NetworkDesign design) => Downsampling;

    internal override void Build(NetworkDesign design, LayerStack stack)
    {
        stack.Add(new SeparableInput(stack, filters: 40, new(Taps: 25, Lead: 12), depth: 1));
        stack.Add(new Normalisation<Elu>(stack, new(Downsampling, Downsampling)));
        stack.Add(new Dropout(stack, 0.5));
        stack.Add(new Pointwise(stack, maps: 16));
        stack.Add(new Normalisation<Elu>(stack, Pooling.None));
        stack.Add(new Depthwise(stack, new(Taps: 15, Lead: 7)));
        stack.Add(new Pointwise(stack, maps: 16));
        stack.Add(new Normalisation<Elu>(stack, new(design.WindowSamples / Downsampling, design.HopSamples / Downsampling)));
        stack.Add(new Dropout(stack, 0.5));
        stack.Add(Pointwise.Dense(stack, logits: design.Classes == 2 ? 1 : design.Classes, perStep: true));
    }
}
