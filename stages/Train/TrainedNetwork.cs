using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Networks;
using BciPipeline.Networks.Files;
using BciPipeline.Networks.Training;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Train;

/// <summary>A network as an artifact: its model file, the same as ONNX, and the losses of each epoch that made it.</summary>
internal static class TrainedNetwork
{
    public const string FileName = "network.bin";
    public const string OnnxName = "network.onnx";

    private static readonly string[] Losses = ["loss", "validation_loss"];

    public static ArtifactKind<Network> Kind(string stage, string name, int codeVersion) =>
        new(stage, name, codeVersion, artifact => Networks.Files.ModelFile.Load(artifact.PathOf(FileName)));

    public static void Write(ArtifactWriter output, Network network, IReadOnlyList<EpochLoss> losses)
    {
        File.WriteAllBytes(output.PathOf(FileName), Networks.Files.ModelFile.ToBytes(network));
        File.WriteAllBytes(output.PathOf(OnnxName), OnnxExport.ToBytes(network));
        output.WriteArray<double>(Losses[0], [.. losses.Select(epoch => epoch.Training)]);
        output.WriteArray<double>(Losses[1], [.. losses.Select(epoch => epoch.Validation).OfType<double>()]);
    }

    /// <summary>Adds what tracking logs of a fold's networks: all losses, and the first network as a model.</summary>
    public static Outcome WithNetworks(this Outcome outcome, Method method, IReadOnlyList<Unit<Network>> networks) => outcome with
    {
        Curves = results => networks.SelectMany(network => Curves(results, method, network)),
        Models = results => networks.Take(1).Where(results.Has).Select(network => Model(results, method, network)),
    };

    private static IEnumerable<Curve> Curves(Results results, Method method, Unit<Network> network) =>
        from unit in network.Inputs.OfType<Unit<Network>>().Append(network).Where(results.Has)
        from name in Losses
        let values = results.ArtifactOf(unit).ReadArray<double>(name).Values
        where values.Length > 0
        select new Curve(method, $"{unit.Stage}_{name}", values);

    private static Evaluate.ModelFile Model(Results results, Method method, Unit<Network> network)
    {
        var design = results.Read(network).Design;
        return new(method, $"fold-{network.Name}", results.ArtifactOf(network).PathOf(OnnxName))
        {
            Inputs = [(OnnxExport.Input, [-1, design.Channels, design.WindowSamples])],
            Outputs = [(OnnxExport.Output, [-1, design.Classes])],
        };
    }
}
