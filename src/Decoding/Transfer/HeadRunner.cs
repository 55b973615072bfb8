using BciPipeline.Decoding.Classifiers;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Transfer;

/// <summary>Fits heads to the features of one calibration after another, showing them what the access allows.</summary>
internal sealed class HeadRunner(IReadOnlyList<Head> heads, Access access, CancellationToken cancellation)
{
    private const int Uncalibrated = -1;

    private readonly IClassifier[] _classifiers = [.. heads.Select(head => head.Classifier.Create(head.Hyperparameters))];

    /// <summary>The class that each head last gave each target trial, by head and repeat.</summary>
    private readonly Dictionary<(int, int), int[]> _guesses = [];

    public List<Predictions> Predictions { get; } = [];

    /// <summary>The budgets of a repeat must come in ascending order, after budget 0.</summary>
    /// <param name="target">The features of all the target's trials.</param>
    public void Run(int repeat, Draw draw, LabelledFeatures source, Matrix target)
    {
        var (budget, tested) = (draw.Trials.Length, draw.Rest(target.Rows));
        var calibration = new LabelledFeatures(() => target.SelectRows(draw.Trials), draw.Labels, source.Classes);
        var all =
            (Labelled: new LabelledAccess(source, calibration) { Cancellation = cancellation }, Test: target.SelectRows(tested));
        Dictionary<(string, int, int, int), (LabelledAccess, Matrix)>? selected = null;
        for (var index = 0; index < heads.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (head, (labelled, test)) = (heads[index], all);
            if (budget == 0 && head.NeedsLabelledTarget)
            {
                continue;
            }

            if (head.Selects)
            {
                var numbers = head.Hyperparameters;
                var key = (head.Selection.Name, numbers.Keep, numbers.Neighbours, numbers.Seed);
                if (!(selected ??= []).ContainsKey(key))
                {
                    var kept = head.Select(labelled, repeat, budget)!;
                    var narrowed = labelled with { Source = source.Select(kept), Calibration = calibration.Select(kept) };
                    selected[key] = (narrowed, test.SelectColumns(kept));
                }

                (labelled, test) = selected[key];
            }

            var logOdds = _classifiers[index] is IInductiveClassifier inductive
                ? inductive.Fit(labelled).LogOdds(test)
                : Transduce(index, budget == 0 ? Uncalibrated : repeat, labelled, test, tested);
            Predictions.Add(new(head.Name, budget, repeat, tested, Array.ConvertAll(logOdds.Values, value => (float)value)));
        }
    }

    private Matrix Transduce(int head, int repeat, LabelledAccess labelled, Matrix test, int[] tested)
    {
        if (access != Access.Transductive)
        {
            throw new InvalidOperationException($"{heads[head].Name} looks at the test trials, which {access} access forbids.");
        }

        var earlier = _guesses.GetValueOrDefault((head, repeat)) ?? _guesses.GetValueOrDefault((head, Uncalibrated));
        var guesses = earlier is null ? null : Array.ConvertAll(tested, trial => earlier[trial]);
        var logOdds = _classifiers[head].Fit(new TransductiveAccess(labelled, test, guesses)).LogOdds(test);
        var (latest, decided) = (_guesses[(head, repeat)] = new int[tested[^1] + 1], Decisions.Classes(logOdds));
        for (var i = 0; i < tested.Length; i++)
        {
            latest[tested[i]] = decided[i];
        }

        return logOdds;
    }
}
