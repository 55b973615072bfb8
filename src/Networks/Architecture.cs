using BciPipeline.Common;
using BciPipeline.Networks.Architectures;
using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks;

/// <summary>A kind of network, as manifests name it and as help describes it.</summary>
public abstract class Architecture(string name, string summary, string citation)
{
    public static IReadOnlyList<Architecture> All { get; } = [new BaseNet(), new EegNet(), new ShallowCnn()];

    public string Name => name;

    public string Summary => summary;

    public string Citation => citation;

    /// <summary>By how much the pooling before the last one lowers the sampling rate.</summary>
    internal abstract int Downsampling { get; }

    public static Architecture Named(string name) => All.FirstOrDefault(architecture => architecture.Name == name)
        ?? throw new InputException(
            $"There is no network '{name}'. Did you mean {Spelling.Nearest(name, All.Select(known => known.Name))}?");

    /// <summary>The fewest samples that it can decide on.</summary>
    internal abstract int ShortestInput(NetworkDesign design);

    internal abstract void Build(NetworkDesign design, LayerStack stack);
}
