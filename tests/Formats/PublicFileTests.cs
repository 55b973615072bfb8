using System.Text.Json;
using System.Text.Json.Nodes;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Inspection;

namespace BciPipeline.Formats.Tests;

/// <summary>Files from many writers, against figures that were computed from their bytes by other readers.</summary>
public class PublicFileTests
{
    private static JsonNode Expected => JsonNode.Parse(File.ReadAllText(Repository.Shared("data/formats/expected.json")))!;

    [Theory]
    [InlineData("edf/")]
    [InlineData("bdf/")]
    [InlineData("gdf/")]
    [InlineData("set/")]
    public void Recordings_MatchTheirExpectedFigures(string folder)
    {
        var files = Expected["recordings"]!.AsObject()
            .Where(file => file.Key.StartsWith(folder, StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(files);
        foreach (var (name, expected) in files)
        {
            using var recording = RecordingFile.Open(Repository.Shared($"data/formats/{name}"));
            var actual = JsonNode.Parse(RecordingSummary.ToJson(recording).ToJsonString())!;
            foreach (var (key, value) in expected!.AsObject().Where(field => field.Key is not ("note" or "reader" or "channels")))
            {
                AssertMatches(value, actual[key], $"{name} {key}");
            }

            Assert.Equal(expected["labels"]!.AsArray().Count, actual["channels"]!.AsArray().Count);
            foreach (var channel in expected["channels"]!.AsArray())
            {
                AssertMatches(channel, actual["channels"]![(int)channel!["index"]!], $"{name} channel {channel["index"]}");
            }
        }
    }

    [Fact]
    public void MatlabFiles_MatchTheirExpectedVariables()
    {
        foreach (var (name, expected) in Expected["matlab"]!.AsObject())
        {
            var path = Repository.Shared($"data/formats/{name}");
            Assert.Null(RecordingFile.OpenUnlessArrays(path));
            using var file = ArrayFile.Open(path);
            var actual = JsonNode.Parse(VariableSummary.ToJson(file).ToJsonString())!["variables"]!.AsArray();
            Assert.Equal(expected!.AsArray().Count, actual.Count);
            foreach (var variable in expected.AsArray())
            {
                AssertMatches(variable, actual.Single(other => (string?)other!["path"] == (string?)variable!["path"]), $"{name} {variable!["path"]}");
            }
        }
    }

    private static void AssertMatches(JsonNode? expected, JsonNode? actual, string place)
    {
        switch (expected)
        {
            case JsonObject fields:
                fields.ToList().ForEach(field => AssertMatches(field.Value, actual?[field.Key], $"{place}.{field.Key}"));
                break;
            case JsonArray items:
                Assert.True(
                    items.Count == actual?.AsArray().Count, $"{place}: {actual?.ToJsonString()} for {items.ToJsonString()}");
                items.Index().ToList().ForEach(item => AssertMatches(item.Item, actual![item.Index], $"{place}[{item.Index}]"));
                break;
            case not null when expected.GetValueKind() == JsonValueKind.Number && actual is not null:
                var tolerance = 1e-8 * Math.Max(1, Math.Abs((double)expected));
                Assert.True(Math.Abs((double)expected - (double)actual) <= tolerance, $"{place}: {actual} for {expected}");
                break;
            default:
                Assert.True(JsonNode.DeepEquals(expected, actual), $"{place}: {actual} for {expected}");
                break;
        }
    }
}
