using System.Runtime.InteropServices;
using BciPipeline.Common;

namespace BciPipeline.Networks.Files;

/// <summary>A network's design, weights and statistics, with a format version and a checksum. See docs/networks.md.</summary>
public static class ModelFile
{
    private static readonly SealedFormat Format = new("network file", "BCINETWK", Version: 1);

    public static void Save(Network network, string path) => AtomicFile.Write(path, stream => stream.Write(ToBytes(network)));

    /// <exception cref="InputException">The file is missing, damaged or of another format.</exception>
    public static Network Load(string path)
    {
        try
        {
            return FromBytes(File.ReadAllBytes(path), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {error.Message}", error);
        }
    }

    public static byte[] ToBytes(Network network) => Format.Seal(writer =>
    {
        var design = network.Design;
        writer.Write(design.Architecture);
        writer.Write(design.Channels);
        writer.Write(design.Samples);
        writer.Write(design.Rate);
        writer.Write(design.Classes);
        writer.Write(design.Rap?.WindowSeconds ?? 0);
        writer.Write(design.Rap?.UpdateRate ?? 0);
        writer.Write(MemoryMarshal.AsBytes(network.Weights.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(network.Statistics.AsSpan()));
    });

    /// <param name="name">What messages call the file.</param>
    public static Network FromBytes(byte[] bytes, string name)
    {
        using var reader = Format.TryOpen(bytes, out var fault) ?? throw Refusal(name, fault);
        Network? network;
        try
        {
            network = Read(reader);
        }
        catch (InputException error)
        {
            throw new InputException($"{name} holds a network that this version cannot build. {error.Message}", error);
        }
        catch (EndOfStreamException)
        {
            throw Refusal(name, "is damaged: it ends early");
        }

        return network ?? throw Refusal(name, "is damaged: its weights do not fit its design");
    }

    private static Network? Read(BinaryReader reader)
    {
        var design = new NetworkDesign(
            reader.ReadString(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32());
        var rap = new Rap(reader.ReadDouble(), reader.ReadDouble());
        var network = Network.Create(design with { Rap = rap.WindowSeconds == 0 ? null : rap }, new(0, "overwritten"));
        reader.ReadExactly(MemoryMarshal.AsBytes(network.Weights.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(network.Statistics.AsSpan()));
        return reader.BaseStream.Position == reader.BaseStream.Length && network.IsFinite ? network : null;
    }

    private static InputException Refusal(string name, string fault) => new($"{name} {fault}. Copy or train the model again.");
}
