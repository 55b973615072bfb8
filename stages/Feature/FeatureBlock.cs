using System.Buffers;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Feature;

/// <summary>
/// All that a decoder is given of the block on which it is tested: the trials, and the map from their channels to the signals
/// that are decoded, which are formed as they are needed. It has no way to the kinematics.
/// </summary>
/// <param name="Projection">Signals × channels.</param>
/// <param name="Kernel">In source space, (3 × sources) × channels.</param>
internal sealed record FeatureBlock(Unit<StoredTrials> Trials, Unit<Matrix> Projection, Unit<Matrix>? Kernel, int Lags)
{
    /// <summary>What <see cref="Read"/> needs.</summary>
    public IReadOnlyList<Unit> Units => [Trials, Projection];

    public LaggedSignal Read(UnitContext context, int trial)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var trials = context.Read(Trials);
        using var room = MemoryPool<float>.Shared.Rent(trials.Channels * trials.Samples);
        return LaggedSignal.Project(trials.Read(trial, room.Memory.Span), context.Read(Projection), Lags);
    }
}

/// <summary>A block with what the target did in it: for training once the block has ended, and for scoring.</summary>
internal sealed record LabelledBlock(string Session, string Name, FeatureBlock Features, Unit<BlockKinematics> Kinematics)
{
    public string Subject => Kinematics.Name;

    /// <summary>What <see cref="Read"/> needs.</summary>
    public IReadOnlyList<Unit> Units => [.. Features.Units, Kinematics];

    public IEnumerable<TrainingTrial> Read(UnitContext context) =>
        context.Read(Kinematics).Known.Select(each => new TrainingTrial(Features.Read(context, each.Trial), each.Values));
}
