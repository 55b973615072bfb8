using BciPipeline.Tracking.Runs;

namespace BciPipeline.Tracking.Tests;

/// <summary>Studies to track, with names that would hurt if they were not kept as text.</summary>
internal static class Studies
{
    public const string Awkward = "=O'Neil \"+50%\" <script>脳 😀";

    public static TrackedStudy Finished(TemporaryFolder folder, string? experiment = null, int methods = 2, int steps = 3)
    {
        var study = new TrackedStudy(experiment ?? $"{Awkward} {Guid.NewGuid():N}", Run("123", steps));
        study.Parent.Files.Add(new("report.html") { Source = folder.Write("report.html", "<p>report</p>") });
        study.Children.AddRange(Enumerable.Range(0, methods).Select(i => Run($"{Awkward} {i}", steps)));
        study.Children[0].Models.Add(new("decoder", folder.Write("net.onnx", "weights"))
        {
            Inputs = [new("input", [-1, 4])],
            Outputs = [new("scores", [-1, 2])],
            RegisterAs = $"decoder-{study.Parent.Id}",
        });
        return study;
    }

    /// <summary>All that must survive storing and delivery, as lines in a fixed order.</summary>
    public static string[] Content(TrackedRun run) =>
    [
        .. Enumerable.Order(
            [
                $"{run.Name} {run.Status} {run.StartTime} {run.EndTime}",
                .. run.Parameters.Select(parameter => $"parameter {parameter}"),
                .. run.Tags.Select(tag => $"tag {tag}"),
                .. run.Metrics.Where(metric => double.IsFinite(metric.Value)).Select(metric => metric.ToString()),
                .. run.Datasets.Select(dataset => dataset.ToString()),
                .. run.Files.Select(file => $"file {file.Path} {file.Text ?? File.ReadAllText(file.Source!)}"),
            ],
            StringComparer.Ordinal),
    ];

    private static TrackedRun Run(string name, int steps)
    {
        var run = new TrackedRun(name, 1_700_000_000_000) { Status = RunStatus.Finished, EndTime = 1_700_000_009_000 };
        run.Parameters["align.method"] = Awkward;
        run.Tags[MlflowTags.User] = "two\nlines";
        run.Metrics.AddRange(
            [new("accuracy", 5e-5), new("kappa", double.NaN), new($"subject/{TrackingKey.Part(Awkward)}/auc", 0.1 + 0.2)]);
        run.Metrics.AddRange(Enumerable.Range(0, steps).Select(step => new Metric("curve/accuracy", step / 7.0, 4 * step)));
        run.Datasets.Add(new(Awkward, new string('d', 32), """{"uri": "data"}""", """{"subjects": 3}"""));
        run.Files.Add(new($"figures/{TrackingKey.FileName(Awkward)}.svg") { Text = Awkward });
        return run;
    }
}
