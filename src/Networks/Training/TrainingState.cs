using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using BciPipeline.Common;
using BciPipeline.Networks.Files;

namespace BciPipeline.Networks.Training;

/// <summary>
/// All that a training carries from one epoch to the next. Its random numbers derive from the epoch, and need no state.
/// </summary>
internal sealed class TrainingState(Network network)
{
    private static readonly SealedFormat Format = new("training checkpoint", "BCINETCK", Version: 1);

    public Adam Optimiser { get; } = new(network);

    /// <summary>The network after <see cref="BestEpoch"/>.</summary>
    public Network Best { get; } = network.Clone();

    public List<EpochLoss> Losses { get; } = [];

    /// <summary>The first epoch with the lowest validation loss; null without validation.</summary>
    public int? BestEpoch => Losses.Where(loss => loss.Validation is not null).MinBy(loss => loss.Validation)?.Epoch;

    private float[][] Arrays =>
        [network.Weights, network.Statistics, Best.Weights, Best.Statistics, Optimiser.Means, Optimiser.Squares];

    /// <summary>A hash of all that a training starts from, which tells its checkpoint from any other's.</summary>
    public static ulong Identify(Network network, TrainingSet source, TrialSet? target, TrainingOptions options)
    {
        var hash = new XxHash3();
        hash.Append(ModelFile.ToBytes(network));
        hash.Append(Encoding.UTF8.GetBytes($"{options} {string.Join(',', source.Labels)}"));
        foreach (var trial in source.Trials.Items.Concat(target?.Items ?? []))
        {
            hash.Append(MemoryMarshal.AsBytes(trial.Values.Span));
        }

        return hash.GetCurrentHashAsUInt64();
    }

    public void Save(string path, ulong identity) => AtomicFile.Write(path, stream => stream.Write(Format.Seal(writer =>
    {
        writer.Write(identity);
        writer.Write(Optimiser.Steps);
        Array.ForEach(Arrays, values => writer.Write(MemoryMarshal.AsBytes(values.AsSpan())));
        writer.Write(Losses.Count);
        foreach (var loss in Losses)
        {
            writer.Write(loss.Training);
            writer.Write(loss.Validation ?? double.NaN);
            writer.Write(loss.LearningRate);
        }
    })));

    /// <summary>
    /// Continues from a checkpoint of the same training, if there is a sound one. Starting over gives the same result.
    /// </summary>
    public void Resume(string path, ulong identity)
    {
        using var reader = File.Exists(path) ? Format.TryOpen(File.ReadAllBytes(path), out _) : null;
        if (reader is null || reader.ReadUInt64() != identity)
        {
            return;
        }

        Optimiser.Steps = reader.ReadInt32();
        Array.ForEach(Arrays, values => reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan())));
        for (var epochs = reader.ReadInt32(); Losses.Count < epochs;)
        {
            var (training, validation, rate) = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
            Losses.Add(new(Losses.Count, training, double.IsNaN(validation) ? null : validation, rate));
        }
    }
}
