using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BciPipeline.Support.Mlflow;

internal sealed record Point(string Key, double Value, long Timestamp, long Step, Call? Source = null)
{
    public JsonObject ToJson() => new()
    {
        ["key"] = Key,
        ["value"] = double.IsNaN(Value) ? "NaN" : Math.Clamp(Value, double.MinValue, double.MaxValue),
        ["timestamp"] = Timestamp,
        ["step"] = Step,
    };
}

/// <summary>A run on the stand-in, and the rules by which it takes data.</summary>
internal sealed partial class StandInRun(JsonObject info, MlflowDialect dialect)
{
    public JsonObject Info => info;

    public string Id => (string)info["run_id"]!;

    public bool IsActive => (string)info["lifecycle_stage"]! == "active";

    public Dictionary<string, string> Parameters { get; } = [];

    public Dictionary<string, string> Tags { get; } = [];

    public List<Point> Points { get; } = [];

    public List<JsonNode> Datasets { get; } = [];

    public List<JsonNode> Outputs { get; } = [];

    public IEnumerable<Point> Latest =>
        Points.GroupBy(point => point.Key).Select(curve => curve.MaxBy(point => (point.Step, point.Timestamp))!);

    public JsonObject ToJson(bool withOutputs = true) => new()
    {
        ["info"] = info.DeepClone(),
        ["data"] = new JsonObject
        {
            ["metrics"] = Call.Copies(Latest.Select(point => point.ToJson())),
            ["params"] = Call.Pairs(Parameters),
            ["tags"] = Call.Pairs(Tags),
        },
        ["inputs"] = new JsonObject { ["dataset_inputs"] = Call.Copies(Datasets) },
        ["outputs"] = withOutputs && !dialect.IsVersion2 ? new JsonObject { ["model_outputs"] = Call.Copies(Outputs) } : null,
    };

    /// <summary>Stores parameters, then metrics, then tags. A failure of the database keeps what came before it.</summary>
    public void Log(List<Call> parameters, List<Call> metrics, List<Call> tags, Predicate<string> isModel)
    {
        Refusal.Require(
            IsActive && parameters.Count <= 100 && tags.Count <= 100 && parameters.Count + metrics.Count + tags.Count <= 1000);
        Refusal.Require(parameters.Concat(metrics).Concat(tags).All(entry => IsKey(entry["key"])));
        Refusal.Require(parameters.DistinctBy(entry => entry["key"]).Count() == parameters.Count);
        Refusal.Require(
            parameters.All(entry => Parameters.GetValueOrDefault(entry["key"], Value(entry, 6000)) == Value(entry, 6000)));
        var points = metrics.ConvertAll(entry => new Point(
            entry["key"],
            BatchReader.Number(entry.Body["value"] ?? 0) ?? throw Refusal.Invalid,
            entry.Number("timestamp") ?? 0,
            entry.Number("step") ?? 0));
        Refusal.Require(points.All(point => point.Timestamp >= 0));

        parameters.ForEach(entry => Parameters[entry["key"]] = Value(entry, 6000));
        var undefined = Points.Concat(points).Where(point => double.IsNaN(point.Value)).ToList();
        if (undefined.DistinctBy(point => point with { Source = null }).Count() < undefined.Count)
        {
            throw Refusal.Constraint;
        }

        var known = dialect.IsFileStore ? [] : Points.Select(point => point with { Source = null }).ToHashSet();
        Points.AddRange(
            points.Select((point, i) => known.Add(point) ? point with { Source = metrics[i] } : null).OfType<Point>());
        if (metrics.Any(entry => entry.Optional("model_id") is { } model && !isModel(model)))
        {
            throw Refusal.Constraint;
        }

        tags.ForEach(entry => Tags[entry["key"]] = Value(entry, dialect.IsVersion2 ? 5000 : 8000));
    }

    public void LogInputs(Call call)
    {
        foreach (var input in call.Each("datasets"))
        {
            var dataset = new Call(input.Body["dataset"]!.AsObject());
            Refusal.Require(IsActive && dataset["digest"].Length <= 36 && dataset["name"].Length <= 500);
            _ = (dataset.Optional("source"), dataset.Optional("schema"), dataset.Optional("profile"));
            if (!Datasets.Exists(
                known => $"{known["dataset"]!["name"]}{known["dataset"]!["digest"]}" == dataset["name"] + dataset["digest"]))
            {
                Datasets.Add(input.Body);
            }
        }
    }

    /// <summary>A filter is comparisons joined by AND; a parameter, tag or attribute needs a quoted value.</summary>
    public static Predicate<StandInRun> Filter(string filter)
    {
        var clauses = filter.Split(" AND ", StringSplitOptions.RemoveEmptyEntries).Select(clause => Clause().Match(clause))
            .ToList();
        Refusal.Require(clauses.All(
            clause => clause.Success && clause.Groups["number"].Success == (clause.Groups["kind"].Value == "metrics")));
        return run => clauses.All(clause => run.Matches(clause.Groups["kind"].Value, clause.Groups["key"].Value, clause));
    }

    private static string Value(Call entry, int longest) => string.Concat((entry.Optional("value") ?? "").Take(longest));

    [GeneratedRegex(
        @"^(?<kind>metrics|params|tags|attributes)\.(`(?<key>[^`]+)`|(?<key>[\w.]+)) (= '(?<text>[^']*)'|> (?<number>[\d.]+))$")]
    private static partial Regex Clause();

    [GeneratedRegex(@"^[\p{L}\p{N} _./:-]{1,250}\z")]
    private static partial Regex KeyCharacters();

    private bool Matches(string kind, string key, Match clause) => kind switch
    {
        "metrics" => Latest.Any(point => point.Key == key && point.Value > double.Parse(clause.Groups["number"].Value)),
        "params" => Parameters.GetValueOrDefault(key) == clause.Groups["text"].Value,
        "tags" => Tags.GetValueOrDefault(key) == clause.Groups["text"].Value,
        _ => (string?)info[key] == clause.Groups["text"].Value,
    };

    private bool IsKey(string key) => KeyCharacters().IsMatch(key) && !(dialect.IsVersion2 && key.Contains(':'))
        && !key.StartsWith("..", StringComparison.Ordinal) && key.Split('/').All(part => part is not ("" or "." or ".."));
}
