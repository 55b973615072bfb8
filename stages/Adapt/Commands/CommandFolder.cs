using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Npy;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Stages.Adapt.Commands;

/// <summary>
/// The files through which a command gets its data and answers. They lie outside the workspace, with its labels.
/// </summary>
/// <param name="columns">Of a trial's matrix, which has a row for each channel.</param>
internal sealed class CommandFolder(int channels, int columns, int classes) : IDisposable
{
    private const string Answer = "predictions.npy";

    /// <summary>Keeps the log-odds of a certain answer finite.</summary>
    private const double LeastProbability = 1e-30;

    public string Path { get; } = Directory.CreateTempSubdirectory("bci-pipeline-command-").FullName;

    public void WriteTrials(string name, int count, IEnumerable<Matrix> trials)
    {
        using var file = NpyFile.Create<double>(PathOf(name + ".npy"), count, channels, columns);
        foreach (var (index, trial) in trials.Index())
        {
            file.Write((long)index * channels * columns, trial.Values);
        }
    }

    public void WriteNumbers(string name, int[] values) => NpyFile.Write<int>(PathOf(name + ".npy"), values);

    /// <summary>Describes the next call, and removes the answer to the last.</summary>
    public void WriteTask(JsonObject task)
    {
        File.WriteAllText(PathOf("task.json"), task.ToJsonString());
        File.Delete(PathOf(Answer));
    }

    /// <summary>The answer as trials × classes probabilities, whether it gave those or a class for each trial.</summary>
    public Matrix ReadProbabilities(string method, int trials)
    {
        var (values, shape, isRowMajor) = ReadAnswer(method);
        var probabilities = new Matrix(trials, classes);
        if (shape is [var count] && count == trials)
        {
            foreach (var (trial, value) in values.Index())
            {
                probabilities[trial, double.IsInteger(value) && value >= 0 && value < classes ? (int)value : throw Wrong(
                    method, $"the value {value}, which is no class from 0 to {classes - 1}")] = 1;
            }

            return probabilities;
        }

        if (!shape.SequenceEqual([trials, classes]))
        {
            throw Wrong(method, $"the shape ({string.Join(", ", shape)}), not ({trials}, {classes}) or ({trials},)");
        }

        probabilities = isRowMajor ? new Matrix(trials, classes, values) : new Matrix(classes, trials, values).Transposed();
        return probabilities.Values.Chunk(classes)
            .FirstOrDefault(row => row.Min() < 0 || !(Math.Abs(row.Sum() - 1) < 0.01)) is { } odd
            ? throw Wrong(method, $"the row [{string.Join(", ", odd)}], which is not probabilities that sum to 1")
            : probabilities;
    }

    public static float[] LogOdds(Matrix probabilities) =>
    [
        .. probabilities.Values.Select(p => Math.Log(Math.Max(p, LeastProbability))).Chunk(probabilities.Columns)
            .SelectMany(row => row.Skip(1).Select(logarithm => (float)(logarithm - row[0]))),
    ];

    public void Dispose() => Directory.Delete(Path, recursive: true);

    private static InputException Wrong(string method, string fault) => new(
        $"the {Answer} of {method} has {fault}. "
        + "Save, for each test trial, its classes' probabilities or the index of its class.");

    private (double[] Values, IReadOnlyList<int> Shape, bool IsRowMajor) ReadAnswer(string method)
    {
        if (!File.Exists(PathOf(Answer)))
        {
            throw new InputException(
                $"the command of {method} wrote no {Answer}. Save it in the folder that is its last argument.");
        }

        try
        {
            using var file = ArrayFile.Open(PathOf(Answer));
            var array = file.Names is [var only] ? file.Find(only) as NumberArray : null;
            return array is null ? throw new InputException("no array") : (array.ToDoubles(), array.Shape, array.IsRowMajor);
        }
        catch (InputException)
        {
            throw Wrong(method, "no plain array of numbers, as numpy.save writes one");
        }
    }

    private string PathOf(string name) => System.IO.Path.Combine(Path, name);
}
