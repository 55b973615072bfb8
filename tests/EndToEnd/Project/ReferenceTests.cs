using System.Xml.Linq;

namespace BciPipeline.EndToEnd.Tests.Project;

public sealed class ReferenceTests
{
    /// <summary>A project may refer only to those of earlier rows.</summary>
    private static readonly string[][] Layers =
    [
        ["Common"],
        ["Formats", "Numerics"],
        ["Datasets", "Decoding", "Engine", "Networks", "Reports"],
        ["Stages", "Tracking"],
        ["Cli"],
    ];

    [Fact]
    public void ProjectReferences_PointOneWay()
    {
        var projects = Directory.GetFiles(Repository.File("src"), "*.csproj", SearchOption.AllDirectories).Append(Repository.File("stages/Stages.csproj"));
        var references = projects.ToDictionary(
            path => Path.GetFileNameWithoutExtension(path),
            path => XDocument.Load(path).Descendants("ProjectReference").Select(each => Path.GetFileNameWithoutExtension((string)each.Attribute("Include")!)));

        Assert.Equal(Layers.SelectMany(layer => layer).Order(), references.Keys.Order());
        Assert.Empty(references.SelectMany(project => project.Value
            .Where(target => LayerOf(target) < 0 || LayerOf(target) >= LayerOf(project.Key))
            .Select(target => $"{project.Key} refers to {target}")));
        Assert.Equal(["Common"], references["Tracking"]);
    }

    private static int LayerOf(string project) => Array.FindIndex(Layers, layer => layer.Contains(project));
}
