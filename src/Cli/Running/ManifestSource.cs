using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Running;

internal static class ManifestSource
{
    /// <summary>The studies that come with the tool.</summary>
    public static string Library { get; } = Path.Combine(AppContext.BaseDirectory, "pipelines");

    public static Manifest Load(RunRequest request)
    {
        var overrides = request.Overrides.Select(Manifest.ParseOverride).ToList();
        if (request.Data is { } data)
        {
            overrides.Add((IngestSettings.Path.Key, new TextNode(new Origin("--data"), data)));
        }

        return Manifest.Load(request.Manifest, Families.Settings, overrides, Library);
    }
}
