using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.FastTree;

namespace BciPipeline.Decoding.Classifiers;

internal enum MlNetTrainer
{
    Logistic,
    SupportVector,
    Trees,
}

/// <summary>
/// Trains one of ML.NET's binary classifiers on the source and the labelled target trials, one class against the rest if there
/// are more than two. One thread and a seed make it repeatable. The model is copied out, so predicting does not need ML.NET.
/// </summary>
internal sealed class MlNetClassifier(MlNetTrainer trainer, Hyperparameters hyperparameters) : IInductiveClassifier
{
    /// <summary>FastTree keeps its thread pool in a static field.</summary>
    private static readonly Lock TreeLock = new();

    public IDecisionRule Fit(LabelledAccess access)
    {
        var trials = access.Pooled();
        var scaling = trainer == MlNetTrainer.Trees ? null : Scaling.Of(trials.Features);
        float[][] rows = [.. trials.Features.Values.Select((value, i) => (float)(scaling?.Apply(value, i) ?? value))
            .Chunk(trials.Features.Columns)];
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, trials.Features.Columns);
        List<IDecisionRule> scores = [];
        for (var k = trials.Classes == 2 ? 1 : 0; k < trials.Classes; k++)
        {
            access.Cancellation.ThrowIfCancellationRequested();
            var context = new MLContext(hyperparameters.Seed);
            var data = context.Data.LoadFromEnumerable(
                rows.Zip(trials.Labels, (row, label) => new Example(row, label == k)).ToList(), schema);
            var trainers = context.BinaryClassification.Trainers;
            scores.Add(
                scaling?.Undo(FitLinear(trainers, data, rows.Length)) ?? (IDecisionRule)FitTrees(trainers, data, rows.Length));
        }

        return scores is [var only] ? only : new OneAgainstRestRule([.. scores]);
    }

    private LinearBinaryModelParameters FitLinear(
        BinaryClassificationCatalog.BinaryClassificationTrainers trainers, IDataView data, int count)
    {
        if (trainer == MlNetTrainer.Logistic)
        {
            return trainers.LbfgsLogisticRegression(new LbfgsLogisticRegressionBinaryTrainer.Options
            {
                L1Regularization = 0,
                L2Regularization = (float)hyperparameters.Penalty,
                NumberOfThreads = 1,
            }).Fit(data).Model.SubModel;
        }

        // Dual coordinate ascent reaches the optimum of the hinge loss, which the stochastic LinearSvm trainer only approaches.
        return trainers.SdcaNonCalibrated(new SdcaNonCalibratedBinaryTrainer.Options
        {
            LossFunction = new HingeLoss(),
            L1Regularization = 0,
            L2Regularization = (float)(hyperparameters.Penalty / count),
            ConvergenceTolerance = 0.01f,
            MaximumNumberOfIterations = 200,
            NumberOfThreads = 1,
        }).Fit(data).Model;
    }

    private TreeRule FitTrees(BinaryClassificationCatalog.BinaryClassificationTrainers trainers, IDataView data, int count)
    {
        using var turn = TreeLock.EnterScope();
        var ensemble = trainers.FastTree(new FastTreeBinaryTrainer.Options
        {
            NumberOfLeaves = 8,
            LearningRate = 0.1,
            MinimumExampleCountPerLeaf = Math.Clamp(count / 4, 1, 10),
            Seed = hyperparameters.Seed,
            NumberOfThreads = 1,
        }).Fit(data).Model.SubModel.TrainedTreeEnsemble;
        return new TreeRule(ensemble.Bias, [.. ensemble.Trees.Zip(ensemble.TreeWeights, (tree, weight) => new Tree(
            [.. tree.NumericalSplitFeatureIndexes],
            [.. tree.NumericalSplitThresholds],
            [.. tree.LeftChild],
            [.. tree.RightChild],
            [.. tree.LeafValues.Select(value => weight * value)]))]);
    }

    private sealed record Example(float[] Features, bool Label);

    /// <summary>Brings each feature to mean 0 and variance 1.</summary>
    private sealed record Scaling(double[] Means, double[] Factors)
    {
        public static Scaling Of(Matrix features)
        {
            var columns = features.Transposed();
            double[] means = [.. Enumerable.Range(0, columns.Rows).Select(j => Vectors.Centre(columns.Row(j)))];
            var deviations =
                Enumerable.Range(0, columns.Rows).Select(j => Vectors.Norm(columns.Row(j)) / Math.Sqrt(features.Rows));
            return new(means, [.. deviations.Select(deviation => deviation > 1e-10 ? 1 / deviation : 0)]);
        }

        public double Apply(double value, int index) => (value - Means[index % Means.Length]) * Factors[index % Means.Length];

        public LinearRule Undo(LinearModelParameters model)
        {
            double[] weights = [.. model.Weights.Zip(Factors, (weight, factor) => weight * factor)];
            return new LinearRule(new Matrix(1, weights.Length, weights), [model.Bias - Vectors.Dot(weights, Means)]);
        }
    }
}
