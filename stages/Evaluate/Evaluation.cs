using System.Text.Json.Nodes;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate;

/// <summary>A study's scores, summary and figures in their final form, so that a rerun has only to copy them.</summary>
public sealed record Evaluation(Artifact Artifact, Summary Summary, IReadOnlyList<Section> Sections)
{
    public const string ScoresFile = "scores.csv";
    public const string SummaryFile = "summary.csv";

    internal static ArtifactKind<Evaluation> Kind { get; } =
        new(StageNames.Evaluate, "study", 3, artifact => new(artifact, Summary.Read(artifact), SavedSections.Read(artifact)));

    /// <summary>A figure of each ranked method by itself, under <see cref="Summary.Label"/>.</summary>
    public Dictionary<string, string> MethodFigures() =>
        Artifact.ReadJson("method-figures").AsObject().ToDictionary(figure => figure.Key, figure => (string)figure.Value!);

    internal static void WriteMethodFigures(ArtifactWriter output, IEnumerable<Drawing> figures)
    {
        var json = new JsonObject();
        foreach (var (label, svg) in figures)
        {
            json[label] = svg;
        }

        output.WriteJson("method-figures", json);
    }
}
