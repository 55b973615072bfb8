using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Stages.Evaluate.Summaries;

/// <param name="Headline">The metric that ranks the methods of these scores.</param>
public sealed record SubjectScores(string Subject, Scores Scores, string Headline);

/// <summary>A study's scores, reduced to one for each method, metric, budget and subject.</summary>
/// <param name="Tested">Those of the median subject, for a task that has classes.</param>
public sealed record Summary(IReadOnlyList<string> Subjects, IReadOnlyList<MethodScores> Scores, TestedTrials? Tested)
{
    /// <summary>Averages over repeats, and then over sessions and blocks as <see cref="ScoreKey"/> describes.</summary>
    public static Summary Of(IReadOnlyList<SubjectScores> folds)
    {
        var subjects = folds.Select(fold => fold.Subject).Distinct().Order(NaturalOrder.Instance).ToList();
        var tallies = new OrderedDictionary<MethodId, OrderedDictionary<string, Tally>>();
        foreach (var (subject, scores, headline) in folds)
        {
            var column = subjects.IndexOf(subject);
            foreach (var group in scores.Groups)
            {
                tallies.TryAdd(group.Key.Method, []);
                var (names, means) = MeansOverRepeats(group);
                var metrics = tallies[group.Key.Method];
                for (var i = 0; i < names.Count; i++)
                {
                    var tally = metrics.GetValueOrDefault(names[i])
                        ?? (metrics[names[i]] = new(subjects.Count, names[i] == headline));
                    tally.Add(group.Key, column, means[i]);
                }
            }
        }

        var tested = folds.Select(fold => fold.Scores.Tested).OfType<TestedTrials>().Where(trials => trials.Count > 0).ToList();
        return new(
            subjects,
            [.. tallies.Keys.SelectMany(
                method => tallies[method].Keys.Select(metric => tallies[method][metric].Result(method, metric)))],
            tested.OrderBy(trials => trials.Count).ElementAtOrDefault((tested.Count - 1) / 2));
    }

    public MethodScores? Find(MethodId method, string metric) =>
        Scores.FirstOrDefault(scores => scores.Metric == metric && scores.Method == method);

    /// <summary>The method's name, with its access if the name alone does not tell it from another.</summary>
    public string Label(MethodId method) =>
        Scores.Any(other => other.Method.Name == method.Name && other.Method != method)
            ? $"{method.Name} ({method.Access})"
            : method.Name;

    internal void Write(ArtifactWriter output)
    {
        output.WriteJson("summary", new JsonObject
        {
            ["subjects"] = Subjects.ToJsonArray(),
            ["tested"] = Tested?.ToJson(),
            ["scores"] = Scores.ToJsonArray(scores => new JsonArray(
                scores.Method.Name,
                scores.Method.Access,
                scores.Metric,
                scores.IsHeadline,
                scores.Budgets.ToJsonArray(budget => budget))),
        });
        var rows = Scores.SelectMany(scores => scores.Values).ToList();
        var means = new double[rows.Count * Subjects.Count];
        for (var row = 0; row < rows.Count; row++)
        {
            rows[row].CopyTo(means, row * Subjects.Count);
        }

        output.WriteArray<double>("means", means, rows.Count, Subjects.Count);
    }

    internal static Summary Read(Artifact artifact)
    {
        var about = artifact.ReadJson("summary");
        var (subjects, means, row) = (about["subjects"].ToTexts(), artifact.ReadArray<double>("means").Values, 0);
        var scores = about["scores"].ToArray(entry =>
        {
            var budgets = new int[entry[4]!.AsArray().Count];
            var values = new double[budgets.Length][];
            for (var i = 0; i < budgets.Length; i++)
            {
                (budgets[i], values[i]) = ((int)entry[4]![i]!, means.AsSpan(row++ * subjects.Length, subjects.Length).ToArray());
            }

            return new MethodScores(
                new((string)entry[0]!, (string)entry[1]!), (string)entry[2]!, budgets, values, (bool)entry[3]!);
        });
        return new(subjects, scores, TestedTrials.From(about["tested"]));
    }

    private static (List<string> Names, double[] Means) MeansOverRepeats(ScoreGroup group)
    {
        List<string> names = [];
        var (sums, counts) = (new double[group.Values.Count], new int[group.Values.Count]);
        for (var row = 0; row < group.Values.Count; row++)
        {
            var metric = Evaluate.Scores.IndexOf(names, group.Metrics[row]);
            sums[metric] += group.Values[row];
            counts[metric]++;
        }

        for (var metric = 0; metric < names.Count; metric++)
        {
            sums[metric] /= counts[metric];
        }

        return (names, sums);
    }

    /// <summary>Sums one metric of one method over the sessions and blocks of the coarsest kind that it has.</summary>
    private sealed class Tally(int subjects, bool isHeadline)
    {
        private readonly List<Budget> _budgets = [];
        private int _detail = int.MaxValue;

        public void Add(ScoreKey key, int subject, double value)
        {
            var (detail, labelled) = ((key.Block == "" ? 0 : 2) + (key.Session == "" ? 0 : 1), key.Labelled ?? ScoreGroup.None);
            if (detail > _detail)
            {
                return;
            }

            if (detail < _detail)
            {
                _budgets.Clear();
                _detail = detail;
            }

            if (_budgets.Find(each => each.Labelled == labelled) is not { } budget)
            {
                _budgets.Add(budget = new(labelled, new double[subjects], new int[subjects]));
            }

            budget.Sums[subject] += value;
            budget.Counts[subject]++;
        }

        public MethodScores Result(MethodId method, string metric)
        {
            _budgets.Sort((a, b) => a.Labelled.CompareTo(b.Labelled));
            var (labelled, values) = (new int[_budgets.Count], new double[_budgets.Count][]);
            for (var i = 0; i < _budgets.Count; i++)
            {
                (labelled[i], values[i]) = (_budgets[i].Labelled, new double[subjects]);
                for (var subject = 0; subject < subjects; subject++)
                {
                    values[i][subject] = _budgets[i].Sums[subject] / _budgets[i].Counts[subject];
                }
            }

            return new(method, metric, labelled, values, isHeadline);
        }

        private sealed record Budget(int Labelled, double[] Sums, int[] Counts);
    }
}
