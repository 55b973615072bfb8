using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Stages.Ingest;

/// <summary>Keeps the surveys that took reading a whole file, so that a rerun only has to fingerprint it.</summary>
/// <param name="scope">What else than its key a survey depends on.</param>
internal sealed class SurveyCache(Workspace workspace, string scope, bool readOnly)
{
    public FileSurvey GetOrAdd(string key, Func<FileSurvey> make)
    {
        var path = Path.Combine(workspace.Root, "surveys", Fingerprint.OfText($"{Recordings.Kind.CodeVersion} {scope} {key}"));

        // The first line is the fingerprint of the second, so a damaged survey is simply made again.
        if (File.Exists(path) && File.ReadAllLines(path) is [var check, var json] && check == Fingerprint.OfText(json))
        {
            return FromJson(JsonNode.Parse(json)!);
        }

        var survey = make();
        if ((survey.WasCostly || workspace.RawFiles.AreShared) && !readOnly)
        {
            var text = ToJson(survey).ToJsonString();
            AtomicFile.WriteText(path, $"{Fingerprint.OfText(text)}\n{text}\n");
        }

        return survey;
    }

    private static JsonObject ToJson(FileSurvey survey) => new()
    {
        ["runs"] = survey.Runs.ToJsonArray(Recordings.ToJson),
        ["tasks"] = survey.Tasks.ToJsonArray(),
        ["warnings"] = survey.Warnings.ToJsonArray(),
        ["simulated"] = survey.IsSimulated,
    };

    private static FileSurvey FromJson(JsonNode survey) => new(
        survey["runs"].ToArray(Recordings.FromJson), survey["tasks"].ToTexts(), survey["warnings"].ToTexts(),
        (bool)survey["simulated"]!);
}
