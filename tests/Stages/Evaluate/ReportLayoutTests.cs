using System.Net;
using System.Text.Json.Nodes;
using BciPipeline.Decoding;
using BciPipeline.Decoding.Montages;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Sections;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Tests.Evaluate;

public sealed class ReportLayoutTests : IWorkObserver, IDisposable
{
    private const string Chromium = "/usr/bin/chromium";
    private const string Hostile = "<script>\"+%脳";

    private const string Measure = """
        <script>
        document.querySelectorAll("details").forEach(folded => folded.open = true);
        const faults = [];
        for (const svg of document.querySelectorAll("svg")) {
          const frame = svg.getBoundingClientRect();
          const texts = [...svg.querySelectorAll("text")].filter(text => text.textContent).map(text => [text, text.getBoundingClientRect()]);
          texts.sort((a, b) => a[1].top - b[1].top).forEach(([text, box], i) => {
            if (parseFloat(getComputedStyle(text).fontSize) < 11) faults.push(`small: ${text.textContent}`);
            if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1)
              faults.push(`cut off: ${text.textContent}`);
            for (let j = i + 1; j < texts.length && texts[j][1].top < box.bottom - 3; j++)
              if (texts[j][1].left < box.right - 1 && box.left < texts[j][1].right - 1)
                faults.push(`overlap: ${text.textContent} and ${texts[j][0].textContent}`);
          });
        }
        for (const part of [document.documentElement, ...document.querySelectorAll(".wide")])
          if (part.scrollWidth > part.clientWidth) faults.push(`too wide: ${part.textContent.slice(0, 60)}`);
        const labels = [...document.querySelectorAll("text")].map(text => text.textContent);
        document.body.textContent = JSON.stringify({ faults, labels, scripts: document.scripts.length });
        </script>
        """;

    private readonly TemporaryFolder _folder = new();

    [Fact]
    public void TheReportOf27MethodsAnd109Subjects_HasNoTextThatOverlapsOrIsCutOff_InChromium()
    {
        Assert.SkipWhen(!File.Exists(Chromium) && Environment.GetEnvironmentVariable("CI") is null, $"Needs {Chromium}.");
        string[] subjects = [.. Enumerable.Range(1, 108).Select(number => $"S{number:000}"), Hostile];
        var html = new Document(Hostile, [], [.. Evaluate(subjects).Sections, Patterns()]).ToHtml();

        // The report forbids scripts, so the one that measures it is let in by name.
        var page = _folder.Write("report.html", html.Replace("default-src 'none'", "script-src 'unsafe-inline'") + Measure);
        var dom = ChildProcess.Run(new(Chromium,
        [
            "--headless", "--no-sandbox", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", $"--user-data-dir={_folder["profile"]}", "--window-size=1100,900",
            "--dump-dom", new Uri(page).AbsoluteUri,
        ])).Output;

        var seen = JsonNode.Parse(WebUtility.HtmlDecode(dom.Split("<body>")[1].Split("</body>")[0]))!;
        Assert.Equal([], seen["faults"]!.AsArray().Select(fault => (string?)fault).Distinct());
        Assert.Equal(1, (int)seen["scripts"]!);
        Assert.Superset(
            subjects.Append("PS-RCSP-wAR").ToHashSet(), seen["labels"]!.AsArray().Select(label => (string)label!).ToHashSet());
    }

    public void Dispose() => _folder.Dispose();

    void IWorkObserver.Warn(string message) => Assert.Fail(message);

    private static Section Patterns()
    {
        string[] channels = [.. TenFiveSystem.Names.Where(name => !name.EndsWith('h')).Take(80)];
        string[] sources = ["C3", "C4"];
        var weights = from source in sources
                      from channel in channels
                      select Math.Exp(-4 * TenFiveSystem.Find(source)!.Value.AngleTo(TenFiveSystem.Find(channel)!.Value));
        return PatternsSection.Of(channels, [new("EA", sources, new Matrix(2, channels.Length, [.. weights]))], "Planted.");
    }

    private Evaluation Evaluate(string[] subjects)
    {
        Setting<string>[] factors = [.. "abc".Select(name => new Setting<string>($"train.{name}", ValueKind.Text, ""))];
        var yaml =
            "train: { a: [none, EA, PS], b: [CSP, CCSP, RCSP], c: [LDA, CLDA, wAR] }\nevaluate: { baseline: none-CSP-LDA }";
        var manifest = Manifest.Load(_folder.Write("study.yaml", yaml), [.. factors, .. EvaluateSettings.All], []);
        Method[] methods = [.. manifest.Points.Select(
            point => new Method(string.Join('-', factors.Select(point.Get)), Access.Transductive, point.Only(factors)))];
        var (graph, workspace) = (new WorkGraph(), new Workspace(_folder["workspace"]));
        var outcomes = subjects.Select((subject, seed) => new Outcome(
            subject, graph.Add(Scores.Kind("made-up", 1), $"{seed}", Settings.None, [], context =>
                MadeUp(methods, new(seed)).Write(context.Output))));
        var plan = new StudyPlan("", manifest, workspace, graph, new("", "", "", IsSimulated: true, [], []), methods);
        var evaluation = EvaluateStage.Summarise(plan, [new([.. outcomes])]);
        var results = new Results();
        Assert.Empty(new LocalExecutor(workspace, jobs: 1).Execute(graph.Units, results, this, CancellationToken.None));
        return results.Read(evaluation);
    }

    private static Scores MadeUp(Method[] methods, Random random)
    {
        var (scores, skill) = (new Scores { Tested = new(45, 2, 23) }, random.NextDouble());
        foreach (var (place, method) in methods.Index())
        {
            for (var labelled = 0; labelled <= 20; labelled += 4)
            {
                var value = 0.45 + skill * (place + labelled) / 100 + random.NextDouble() / 12;
                ClassificationScoring.Metrics.ToList().ForEach(
                    metric => scores.For(new(MethodId.Of(method), Labelled: labelled)).Add(metric, value));
            }
        }

        return scores;
    }
}
