using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Models;

/// <summary>
/// A <see cref="Decoder"/> as it stands in a model file. Matrices are lists of rows, and no number loses a bit.
/// </summary>
public static class DecoderJson
{
    public static JsonObject Write(Decoder decoder) => new()
    {
        ["filters"] = decoder.Filters.ToJsonArray(Write),
        ["kept"] = decoder.Kept is null ? null : Write(decoder.Kept),
        ["rule"] = decoder.Rule is null ? null : Write(decoder.Rule),
        ["source"] = decoder.Source is not { } source ? null : new JsonObject
        {
            ["features"] = Write(source.Features),
            ["labels"] = Write(source.Labels),
        },
    };

    /// <exception cref="FormatException">It holds a filter or a rule that this version does not know.</exception>
    public static Decoder Read(JsonNode json, int classes) => new(
        json["filters"].ToArray(ReadFilter),
        json["kept"] is { } kept ? Numbers<int>(kept) : null,
        json["rule"] is { } rule ? ReadRule(rule) : null,
        json["source"] is { } source ? new(() => ReadMatrix(source["features"]), Numbers<int>(source["labels"]), classes) : null);

    private static JsonObject Write(ITrialTransform filter) => filter switch
    {
        NoFilter => new() { ["type"] = "covariance" },
        LogVariance csp => new() { ["type"] = "log-variance", ["filters"] = Write(csp.Filters) },
        TangentVectors { Reference: null } => new() { ["type"] = "tangent" },
        TangentVectors { Reference: { } at } =>
            new() { ["type"] = "tangent", ["whitener"] = Write(at.Matrix), ["rank"] = at.Rank },
        _ => throw new NotSupportedException($"{filter.GetType().Name} cannot be stored."),
    };

    private static ITrialTransform ReadFilter(JsonNode json) => (string?)json["type"] switch
    {
        "covariance" => new NoFilter(),
        "log-variance" => new LogVariance(ReadMatrix(json["filters"])),
        "tangent" => new TangentVectors(json["whitener"] is { } at ? new Whitener(ReadMatrix(at), (int)json["rank"]!) : null),
        var other => throw new FormatException($"a filter of type '{other}'"),
    };

    private static JsonObject Write(IDecisionRule rule) => rule switch
    {
        LinearRule line => new() { ["type"] = "linear", ["weights"] = Write(line.Weights), ["offsets"] = Write(line.Offsets) },
        NearestMeanRule nearest => new() { ["type"] = "nearest-mean", ["means"] = nearest.Means.ToJsonArray(Write) },
        OneAgainstRestRule each => new() { ["type"] = "one-against-rest", ["rules"] = each.Scores.ToJsonArray(Write) },
        TreeRule forest => new() { ["type"] = "trees", ["offset"] = forest.Offset, ["trees"] = forest.Trees.ToJsonArray(Write) },
        _ => throw new NotSupportedException($"{rule.GetType().Name} cannot be stored."),
    };

    private static IDecisionRule ReadRule(JsonNode json) => (string?)json["type"] switch
    {
        "linear" => new LinearRule(ReadMatrix(json["weights"]), Numbers<double>(json["offsets"])),
        "nearest-mean" => new NearestMeanRule(json["means"].ToArray(ReadMatrix)),
        "one-against-rest" => new OneAgainstRestRule(json["rules"].ToArray(ReadRule)),
        "trees" => new TreeRule((double)json["offset"]!, json["trees"].ToArray(ReadTree)),
        var other => throw new FormatException($"a rule of type '{other}'"),
    };

    private static JsonObject Write(Tree tree) => new()
    {
        ["features"] = Write(tree.Features),
        ["thresholds"] = tree.Thresholds.ToJsonArray(value => value),
        ["left"] = Write(tree.Left),
        ["right"] = Write(tree.Right),
        ["leaves"] = Write(tree.Leaves),
    };

    private static Tree ReadTree(JsonNode json) => new(
        Numbers<int>(json["features"]),
        Numbers<float>(json["thresholds"]),
        Numbers<int>(json["left"]),
        Numbers<int>(json["right"]),
        Numbers<double>(json["leaves"]));

    private static JsonArray Write(Matrix matrix) => matrix.Values.Chunk(matrix.Columns).ToJsonArray(Write);

    private static JsonArray Write(double[] values) => values.ToJsonArray(value => value);

    private static JsonArray Write(int[] values) => values.ToJsonArray(value => value);

    private static Matrix ReadMatrix(JsonNode? json)
    {
        var rows = json.ToArray(Numbers<double>);
        return new(rows.Length, rows[0].Length, [.. rows.SelectMany(row => row)]);
    }

    private static T[] Numbers<T>(JsonNode? json) => json.ToArray(value => value.GetValue<T>());
}
