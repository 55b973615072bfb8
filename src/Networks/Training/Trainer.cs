using BciPipeline.Common;
using BciPipeline.Networks.Layers;
using BciPipeline.Numerics;

namespace BciPipeline.Networks.Training;

/// <summary>Trains a network in place by Adam on the cross-entropy, with all windows of a trial decoded jointly.</summary>
public sealed class Trainer
{
    /// <summary>A mean loss that no sound training reaches: guessing costs ln(classes).</summary>
    private const double HopelessLoss = 100;

    private readonly Network _network;
    private readonly TrainingSet _training, _validation;
    private readonly TrialSet? _target;
    private readonly TrainingOptions _options;
    private readonly TrainingRun _run;
    private readonly TrainingState _state;
    private readonly Pass _pass;
    private readonly int _batchSize;

    private Trainer(Network network, TrainingSet source, TrialSet? target, TrainingOptions options, TrainingRun run)
    {
        (_network, _target, _options, _run, _state) = (network, target, options, run, new(network));
        (_training, _validation) = Split(source, options);
        _batchSize = Math.Min(options.BatchSize, _training.Count);
        _pass = new(network, source.Trials.Samples, _batchSize, run.Threads);
    }

    /// <summary>
    /// Trains from the network's present weights, so a trained one is fine-tuned. Returns every epoch's losses.
    /// </summary>
    /// <exception cref="ExternalFailureException">The training diverged.</exception>
    public static IReadOnlyList<EpochLoss> Train(
        Network network, TrainingSet source, TrainingOptions options, TrainingRun? run = null) =>
        Train(network, source, target: null, options, run ?? new());

    /// <summary>
    /// Trains so that each step also lowers the class confusion (MCC, Jin et al. 2020) of a batch of unlabelled target
    /// trials.
    /// </summary>
    public static IReadOnlyList<EpochLoss> TrainWithClassConfusion(
        Network network, TrainingSet source, TrialSet target, TrainingOptions options, TrainingRun? run = null)
    {
        target.RequireUsableBy(network.Design);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Samples, source.Trials.Samples);
        return Train(network, source, target, options, run ?? new());
    }

    /// <summary>Holds out the same share of each class.</summary>
    internal static (TrainingSet Training, TrainingSet Validation) Split(TrainingSet all, TrainingOptions options)
    {
        var held = new RandomStream(options.Seed, "validation").Permutation(all.Count)
            .GroupBy(trial => all.Labels[trial])
            .SelectMany(trials => trials.SkipLast(1).Take((int)Math.Round(options.ValidationShare * trials.Count())))
            .Order().ToArray();
        if (options.ValidationShare > 0 && held.Length == 0)
        {
            throw new InputException(
                $"{all.Count} trials are too few to hold {options.ValidationShare:0%} out for early stopping. "
                + "Select more subjects or runs.");
        }

        return (all.Subset(Enumerable.Range(0, all.Count).Except(held)), all.Subset(held));
    }

    private static List<EpochLoss> Train(
        Network network, TrainingSet source, TrialSet? target, TrainingOptions options, TrainingRun run)
    {
        options.Validate();
        source.Trials.RequireUsableBy(network.Design);
        ArgumentOutOfRangeException.ThrowIfNegative(source.Labels.Min());
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(source.Labels.Max(), network.Design.Classes);
        var identity = run.Checkpoint is null ? 0 : TrainingState.Identify(network, source, target, options);
        return new Trainer(network, source, target, options, run).Run(identity);
    }

    private List<EpochLoss> Run(ulong identity)
    {
        if (_run.Checkpoint is not null)
        {
            _state.Resume(_run.Checkpoint, identity);
        }

        for (var epoch = _state.Losses.Count; epoch < _options.Epochs && !(epoch - _state.BestEpoch > _options.Patience); epoch++)
        {
            var training = TrainEpoch(epoch);
            var loss = new EpochLoss(epoch, training, _validation.Count > 0 ? ValidationLoss() : null, _options.RateAt(epoch));
            if (!(training < HopelessLoss) || loss.Validation is double.NaN || !_network.IsFinite)
            {
                throw new ExternalFailureException(
                    $"Training {_network.Design.Architecture} diverged in epoch {epoch + 1}, with a loss of {training:G3}. "
                    + $"Lower the learning rate ({_options.LearningRate}), or look for extreme values in the recordings.");
            }

            _state.Losses.Add(loss);
            if (_state.BestEpoch == epoch)
            {
                _state.Best.CopyFrom(_network);
            }

            if (_run.Checkpoint is not null)
            {
                _state.Save(_run.Checkpoint, identity);
            }

            _run.OnEpoch?.Invoke(loss);
        }

        if (_state.BestEpoch is not null)
        {
            _network.CopyFrom(_state.Best);
        }

        return _state.Losses;
    }

    private double TrainEpoch(int epoch)
    {
        var random = new RandomStream(_options.Seed, $"epoch {epoch}");
        var order = random.Permutation(_training.Count);
        var (count, total) = (order.Length - (_options.DropsShortBatch ? order.Length % _batchSize : 0), 0.0);
        foreach (var batch in order.Take(count).Chunk(_batchSize))
        {
            var loss = CrossEntropy(_training.Subset(batch), Mode.Training(random.NextBits()));
            _pass.Backward(_state.Optimiser.Gradient);
            if (_target is not null)
            {
                _pass.Forward(TargetBatch(_target, _state.Optimiser.Steps), Mode.Training(random.NextBits()));
                loss += Objectives.ClassConfusion(_pass);
                _pass.Backward(_state.Optimiser.Gradient);
            }

            _state.Optimiser.Step(_options.RateAt(epoch));
            total += loss * batch.Length;
        }

        return total / count;
    }

    private double ValidationLoss() => Enumerable.Range(0, _validation.Count).Chunk(_batchSize)
        .Sum(batch => batch.Length * CrossEntropy(_validation.Subset(batch), Mode.Inference)) / _validation.Count;

    private double CrossEntropy(TrainingSet batch, Mode mode)
    {
        _run.Cancellation.ThrowIfCancellationRequested();
        _pass.Forward(batch.Trials.Items, mode);
        return Objectives.CrossEntropy(_pass, [.. batch.Labels]);
    }

    /// <summary>The target is dealt in whole batches, and shuffled again when no whole one is left.</summary>
    private Trial[] TargetBatch(TrialSet target, int step)
    {
        var size = Math.Min(_batchSize, target.Count);
        var (round, batch) = Math.DivRem(step, target.Count / size);
        var order = new RandomStream(_options.Seed, $"target {round}").Permutation(target.Count);
        return target.Subset(order.Skip(batch * size).Take(size)).Items;
    }
}
