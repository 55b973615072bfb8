using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate;

/// <summary>A method as results name it. One name may occur with several kinds of access.</summary>
public sealed record MethodId(string Name, string Access)
{
    public static MethodId Of(Method method) => new(method.Name, method.AccessName);
}

/// <summary>
/// What a group of scores is about; what does not apply is empty. Where a method has a metric both for the whole and for
/// sessions or blocks, the whole stands for the subject in summaries. Otherwise the mean of the parts does.
/// </summary>
public sealed record ScoreKey(MethodId Method, string Session = "", string Block = "", int? Labelled = null);

/// <summary>The scores under one key, as columns.</summary>
public sealed class ScoreGroup(ScoreKey key)
{
    internal const int None = -1;

    public ScoreKey Key => key;

    internal List<int> Repeats { get; } = [];

    internal List<string> Metrics { get; } = [];

    internal List<double> Values { get; } = [];

    /// <summary>Adds a row, unless the value is NaN: a score that is undefined has no row.</summary>
    public void Add(string metric, double value, int? repeat = null)
    {
        if (!double.IsNaN(value))
        {
            Repeats.Add(repeat ?? None);
            Metrics.Add(metric);
            Values.Add(value);
        }
    }
}

/// <summary>What a subject's classifiers were tested on, from which the chance level follows.</summary>
/// <param name="Commonest">The number of trials in the largest class.</param>
public sealed record TestedTrials(int Count, int Classes, int Commonest)
{
    internal static TestedTrials? From(JsonNode? json) => json is null ? null : new((int)json[0]!, (int)json[1]!, (int)json[2]!);

    internal JsonArray ToJson() => new(Count, Classes, Commonest);
}

/// <summary>
/// One subject's scores. A unit fills them with <c>scores.For(key).Add(metric, value)</c> and ends with <see cref="Write"/>.
/// <c>scores.json</c> lists the groups and the metrics; three arrays hold the groups' rows end to end.
/// </summary>
public sealed class Scores
{
    private readonly OrderedDictionary<ScoreKey, ScoreGroup> _groups = [];

    public IReadOnlyList<ScoreGroup> Groups => _groups.Values;

    /// <summary>Null for a task that has no classes.</summary>
    public TestedTrials? Tested { get; set; }

    /// <summary>The kind of artifact in which one family of methods leaves its scores.</summary>
    public static ArtifactKind<Scores> Kind(string name, int codeVersion) => new(StageNames.Evaluate, name, codeVersion, Read);

    public ScoreGroup For(ScoreKey key) => _groups.TryGetValue(key, out var group) ? group : _groups[key] = new(key);

    public void Write(ArtifactWriter output)
    {
        List<string> names = [];
        List<int> metrics = [], repeats = [];
        List<double> values = [];
        foreach (var group in Groups)
        {
            foreach (var metric in group.Metrics)
            {
                metrics.Add(IndexOf(names, metric));
            }

            repeats.AddRange(group.Repeats);
            values.AddRange(group.Values);
        }

        output.WriteArray<int>("metrics", CollectionsMarshal.AsSpan(metrics));
        output.WriteArray<int>("repeats", CollectionsMarshal.AsSpan(repeats));
        output.WriteArray<double>("values", CollectionsMarshal.AsSpan(values));
        output.WriteJson("scores", new JsonObject
        {
            ["metrics"] = names.ToJsonArray(),
            ["tested"] = Tested?.ToJson(),
            ["groups"] = Groups.ToJsonArray(group => new JsonArray(
                group.Key.Method.Name, group.Key.Method.Access, group.Key.Session, group.Key.Block,
                group.Key.Labelled ?? ScoreGroup.None, group.Values.Count)),
        });
    }

    /// <summary>The place of a name in a short list, which gains it if it is new.</summary>
    internal static int IndexOf(List<string> names, string name)
    {
        for (var i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
            {
                return i;
            }
        }

        names.Add(name);
        return names.Count - 1;
    }

    private static Scores Read(Artifact artifact)
    {
        var about = artifact.ReadJson("scores");
        var names = about["metrics"].ToTexts();
        var (metrics, repeats) = (artifact.ReadArray<int>("metrics").Values, artifact.ReadArray<int>("repeats").Values);
        var values = artifact.ReadArray<double>("values").Values;
        var scores = new Scores { Tested = TestedTrials.From(about["tested"]) };
        var first = 0;
        foreach (var entry in about["groups"].ToArray(entry => entry))
        {
            var (labelled, count) = ((int)entry[4]!, (int)entry[5]!);
            var method = new MethodId((string)entry[0]!, (string)entry[1]!);
            var group = scores.For(
                new(method, (string)entry[2]!, (string)entry[3]!, labelled == ScoreGroup.None ? null : labelled));
            group.Repeats.AddRange(repeats.AsSpan(first, count));
            group.Values.AddRange(values.AsSpan(first, count));
            group.Metrics.Capacity = count;
            foreach (var metric in metrics.AsSpan(first, count))
            {
                group.Metrics.Add(names[metric]);
            }

            first += count;
        }

        return scores;
    }
}
