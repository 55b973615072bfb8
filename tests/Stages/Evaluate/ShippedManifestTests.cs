using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Tests.Evaluate;

/// <summary>Most manifests that ship cannot run without their data, so their names are checked here.</summary>
public class ShippedManifestTests
{
    private static readonly string Pipelines = Repository.File("pipelines");

    public static TheoryData<string> Under(string folder) =>
    [
        .. Directory.GetFiles(Path.Combine(Pipelines, folder), "*.yaml", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Pipelines, path)),
    ];

    [Theory]
    [MemberData(nameof(Under), "")]
    public void AManifest_Loads_AndExpectsOnlyMethodsOfItsGrid(string path)
    {
        var manifest = Load(path);
        var methods = MethodGrid.Define(manifest, Families.All).ConvertAll(each => each.Method);

        Expectation.CheckMethods(manifest.Points[0], methods);
        Assert.Subset(
            methods.Select(method => method.Name).ToHashSet(),
            manifest.Points[0].GetOr(EvaluateSettings.Baseline, []).ToHashSet());
    }

    [Theory]
    [MemberData(nameof(Under), "baselines")]
    public void ABaseline_HasPinnedNumbers(string path) => Assert.NotEmpty(Load(path).Points[0].Get(EvaluateSettings.Expect));

    [Fact]
    public void EveryReproduction_IsInTheIndex()
    {
        var index = File.ReadAllText(Path.Combine(Pipelines, "reproduce/README.md"));

        Assert.All(
            Directory.GetFiles(Path.Combine(Pipelines, "reproduce"), "*.yaml"),
            path => Assert.True(index.Contains($"]({Path.GetFileName(path)})"), "Add its row to pipelines/reproduce/README.md."));
    }

    private static Manifest Load(string path) => Manifest.Load(Path.Combine(Pipelines, path), Families.Settings, [], Pipelines);
}
