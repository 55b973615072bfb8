using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Reports.Documents;

namespace BciPipeline.Stages.Evaluate;

/// <summary>Sections of the report, kept in an artifact as they were drawn.</summary>
public static class SavedSections
{
    /// <summary>The kind of a unit that ends with <see cref="Write"/>. Raise the version when its sections change.</summary>
    public static ArtifactKind<IReadOnlyList<Section>> Kind(string name, int codeVersion) =>
        new(StageNames.Evaluate, name, codeVersion, Read);

    public static void Write(ArtifactWriter output, IEnumerable<Section> sections)
    {
        var index = new JsonArray();
        foreach (var section in sections)
        {
            var html = Block.ToHtml(section.Blocks);
            File.WriteAllText(output.PathOf($"section-{index.Count}.html"), html);
            var figures = section.Drawings.ToJsonArray(
                figure => new JsonArray(figure.Name, html.IndexOf(figure.Svg, StringComparison.Ordinal), figure.Svg.Length));
            index.Add((JsonNode)new JsonObject { ["title"] = section.Title, ["figures"] = figures });
        }

        output.WriteJson("sections", index);
    }

    internal static IReadOnlyList<Section> Read(Artifact artifact) => artifact.ReadJson("sections").ToArray(section =>
    {
        var html = File.ReadAllText(artifact.PathOf($"section-{section.GetElementIndex()}.html"));
        var figures = section["figures"].ToArray(
            figure => new Drawing((string)figure[0]!, html.Substring((int)figure[1]!, (int)figure[2]!)));
        return new Section((string)section["title"]!, [new Rendered(html, figures)]);
    });
}
