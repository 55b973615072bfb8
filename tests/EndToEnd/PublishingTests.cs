using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using BciPipeline.Support.Mlflow;

namespace BciPipeline.EndToEnd.Tests;

public sealed class PublishingTests(PublishedStudy study) : IClassFixture<PublishedStudy>
{
    private const string Best = "EA-CCSP-wAR";

    private Sandbox Sandbox => study.Sandbox;

    private JsonNode Standing =>
        MlflowReader.List(JsonNode.Parse(File.ReadAllText(Sandbox.Folder["out/summary.json"]))!["ranking"])
        .Single(standing => (string?)standing["method"] == Best);

    [Fact]
    public void ScoresAndRanking_FollowFromThePredictions_BySciPyAndScikitLearn()
    {
        var expected = Python.Evaluate<double[]>("""
            import csv, collections, numpy as np
            from scipy import stats
            from sklearn import metrics
            read = lambda name: list(csv.DictReader(open(f"{data}/{name}.csv", encoding="utf-8")))
            key = lambda row: (row["method"], row["subject"], row["labelled"], row["repeat"])
            sets, scores = collections.defaultdict(list), {(*key(row), row["metric"]): float(row["value"]) for row in read("scores")}
            for row in read("predictions"):
                sets[key(row)].append(row)
            hits = collections.defaultdict(lambda: collections.defaultdict(list))
            for (method, subject, labelled, repeat), rows in sets.items():
                y, p = [row["label"] for row in rows], [row["predicted"] for row in rows]
                assert len(rows) == 24 - int(labelled) and scores[method, subject, labelled, repeat, "accuracy"] == np.mean(np.equal(y, p, dtype=object))
                if labelled != "0":
                    hits[method][subject].append(scores[method, subject, labelled, repeat, "accuracy"])
                if method == "EA-CCSP-wAR":
                    area = metrics.roc_auc_score(y, [float(row["probability"]) for row in rows])
                    assert np.allclose([scores[method, subject, labelled, repeat, name] for name in ["balanced_accuracy", "kappa", "roc_auc"]],
                                       [metrics.balanced_accuracy_score(y, p), metrics.cohen_kappa_score(y, p), area])
            means = {method: np.array([np.mean(each) for each in subjects.values()]) for method, subjects in hits.items()}
            best, base = means["EA-CCSP-wAR"], means.pop("CSP-LDA")
            p = sorted((np.nan_to_num(stats.ttest_rel(each, base).pvalue, nan=1), name) for name, each in means.items())
            holm = dict(zip([name for _, name in p], np.minimum(1, np.maximum.accumulate([(26 - i) * q for i, (q, _) in enumerate(p)]))))
            result = [best.mean(), *np.clip(stats.t.interval(0.95, 4, best.mean(), stats.sem(best)), 0, 1), (best - base).mean(),
                      stats.ttest_rel(best, base).pvalue, holm["EA-CCSP-wAR"]]
            """, Sandbox.Folder["out"]);

        string[] fields = ["mean", "low", "high", "gain", "p", "p_adjusted"];
        Assert.Equal(expected, fields.Select(field => (double)Standing[field]!), (a, b) => Math.Abs(a - b) < 1e-7);
        var shown = Regex.Match(study.Result.Output, $@"{Best} +transductive +([\d.]+) ").Groups[1].Value;
        Assert.Equal(100 * expected[0], double.Parse(shown), tolerance: 0.051);
    }

    [Fact]
    public void TheServer_GetsAParentAndAChildPerMethod_ThatTheUiCanCompare()
    {
        using var server = new MlflowReader(study.Server.Address);
        var runs = server.Runs(PublishedStudy.Name);
        var (parent, child) = (Named(runs, PublishedStudy.Name), Named(runs, Best));
        var (parameters, tags, metrics) =
            (MlflowReader.Map(child, "params"), MlflowReader.Map(child, "tags"), MlflowReader.Map(child, "metrics"));

        Assert.Equal(28, runs.Count(run => (string?)run["info"]!["status"] == "FINISHED"));
        Assert.EndsWith($"/runs/{tags["mlflow.parentRunId"]}\n", study.Result.Error);
        Assert.Equal(
            ("EA", "CCSP", "wAR"), (parameters["align.method"], parameters["train.spatial"], parameters["train.classifier"]));
        Assert.Equal((PublishedStudy.Commit, "simulated"), (tags["mlflow.source.git.commit"], tags["data"]));
        Assert.Equal((double)Standing["mean"]!, double.Parse(metrics["accuracy"]));
        Assert.Equal(5, metrics.Keys.Count(key => key.StartsWith("accuracy_by_subject/", StringComparison.Ordinal)));
        Assert.Equal([0, 4, 8], server.History(child, "accuracy_by_labelled").Select(point => (int)point["step"]!));
        Assert.Equal(["figures/scores.svg", "manifest.yaml", "report.html", "tables/subjects.json"], server.Files(child).Keys);
        Assert.Equal(5, JsonNode.Parse(server.Files(child)["tables/subjects.json"])!["data"]!.AsArray().Count);
        Assert.Single(MlflowReader.List(child["inputs"]!["dataset_inputs"]));
        Assert.Equal(File.ReadAllText(Sandbox.Folder["out/scores.csv"]), server.Files(parent)["scores.csv"]);
        Assert.Contains("simulated", XElement.Parse(server.Files(parent)["figures/calibration.svg"]).Value);
        Assert.InRange(study.Requests.Count(request => request.Method != "PUT"), 28, 28 * 10);
        Assert.Distinct(study.Requests.Where(request => request.Method == "PUT").Select(request => request.Path));
    }

    [Fact]
    public void ThePassword_ReachesTheServerAlone()
    {
        var header = Assert.Single(study.Requests.Select(request => request.Headers["Authorization"]).Distinct());
        var written = Directory.GetFiles(Sandbox.Folder["out"])
            .Concat(Directory.GetFiles(Sandbox.Folder["workspace/mlruns"], "*", SearchOption.AllDirectories)).Select(
                File.ReadAllText);

        Assert.DoesNotContain(
            written.Append(study.Result.Error + study.Result.Output),
            text => text.Contains(PublishedStudy.Password) || text.Contains(header["Basic ".Length..]));
    }

    [Fact]
    public void SimulatedData_AreLabelledWhereverTheNumbersAre()
    {
        string[] files = ["report.html", "summary.md", "junit.xml"];

        Assert.StartsWith("Simulated data.", study.Result.Output);
        Assert.All(files, file => Assert.Contains("imulated data", File.ReadAllText(Sandbox.Folder[$"out/{file}"])));
    }

    [Fact]
    public void TheReport_OpensWithTheResult_ExplainsItsNames_AndDrawsThePatterns()
    {
        var report = File.ReadAllText(Sandbox.Folder["out/report.html"]);

        Assert.Contains("has the highest mean accuracy", report.Split("<main>")[0]);
        Assert.Contains("(He and Wu 2020)", report);
        Assert.DoesNotContain("Ledoit", report);
        Assert.Contains(File.ReadAllText(Sandbox.Folder["out/figures/spatial-patterns.svg"]), report);
    }

    [Fact]
    public void ARerun_RemovesItsStaleFigures_AndKeepsTheUsers()
    {
        string[] run = ["run", SmallStudy.Manifest, "--workspace", "workspace", "--out", "again", "--methods", Best];
        Sandbox.Succeed(run);
        File.Copy(Sandbox.Folder["again/figures/calibration.svg"], Sandbox.Folder["again/figures/mine.svg"]);

        Sandbox.Succeed([.. run, "--set", "adapt.labelled=[0]"]);

        Assert.Equal(
            ["mine", "ranking", "spatial-patterns", "subjects"],
            Directory.GetFiles(Sandbox.Folder["again/figures"], "*.svg").Select(Path.GetFileNameWithoutExtension).Order());
    }

    [Fact]
    public void AMissedExpectation_GivesExitCode3_ATable_AndAFailedTestCase()
    {
        var mean = (double)Standing["mean"]!;
        Sandbox.Folder.Write("gated.yaml", $$"""
            extends: {{SmallStudy.Manifest}}
            expect:
              - { method: {{Best}}, metric: accuracy, labelled: [4, 8], value: {{mean}}, tolerance: 0 }
              - { method: {{Best}}, value: {{mean - 0.02}}, tolerance: 0.01 }
              - { method: CSP-LDA, labelled: [0, 4], value: 0.5, tolerance: 1 }
              - { method: CSP-wAR, value: 0, tolerance: 0 }
            """);

        var result = Sandbox.Tool(
            "run", "gated.yaml", "--workspace", "workspace", "--out", "gated", "--methods", $"{Best},CSP-LDA");

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("1 of 4 met, 2 missed, 1 not run", result.Output);
        Assert.Matches($@"{Best} +accuracy +4, 8 +{mean - 0.02:F4} +{mean:F4} +\+0\.0200 +0\.01 +MISSED", result.Output);
        Assert.Matches("CSP-LDA .* no score .* MISSED", result.Output);
        var cases = XElement.Load(Sandbox.Folder["gated/junit.xml"]).Descendants("testcase");
        Assert.Equal(["", "", "failure", "failure", "skipped"], cases.Select(
            test => test.Elements().SingleOrDefault()?.Name.LocalName ?? ""));
    }

    [Fact]
    public void TheNumbersThatAStudyOffersForPinning_AreMetByItsRerun()
    {
        Sandbox.Folder.Write("pinned.yaml", $"extends: [{SmallStudy.Manifest}, out/measured.yaml]");

        Assert.Contains(
            "39 of 39 met", Sandbox.Succeed("run", "pinned.yaml", "--workspace", "workspace", "--out", "pinned").Output);
    }

    [Theory]
    [InlineData("expect=[{method: EA-CCSP-WAR, value: 0.6, tolerance: 0}]", "Did you mean 'EA-CCSP-wAR'?")]
    [InlineData("expect=[{method: CSP-LDA, value: 59.75, tolerance: 2}]", "Write 0.5975")]
    [InlineData("evaluate.baseline=CSP-LAD", "Did you mean 'CSP-LDA'?")]
    public void AGateThatCannotWork_IsRefusedBeforeAnyWork(string setting, string advice) =>
        Assert.Contains(
            advice, Sandbox.Refuse("run", SmallStudy.Manifest, "--workspace", "workspace", "--dry-run", "--set", setting));

    [Fact]
    public void AStudyRunWhileTheServerIsDown_ArrivesWholeAfterSync()
    {
        using var server = new MlflowStandIn { Interfere = _ => null };
        using var api = new MlflowReader(server.Address);
        using var sandbox =
            new Sandbox { Environment = { ["MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR"] = "0", ["MLFLOW_EXPERIMENT_NAME"] = "later" } };
        string[] run = ["run", Sandbox.Folder[SmallStudy.Manifest], "--methods", Best, "--set", "adapt.labelled=[0]", "--tracking-uri", server.Address];

        var (lenient, strict) = (sandbox.Succeed(run), sandbox.Tool([.. run, "--require-tracking"]));
        server.Interfere = null;
        var (first, second) = (sandbox.Succeed("tracking", "sync"), sandbox.Succeed("tracking", "sync"));

        Assert.Contains("tracking sync", Assert.Single(
            lenient.Error.Split('\n'), line => line.StartsWith("warning:", StringComparison.Ordinal)));
        Assert.Equal((1, lenient.Output), (strict.ExitCode, strict.Output));
        Assert.Equal((2, ""), (first.Output.Split("/runs/").Length - 1, second.Output));
        Assert.Equal(4, api.Runs("later").Count(
            each => (string?)each["info"]!["status"] == "FINISHED" && api.Files(each).ContainsKey("report.html")));
    }

    [Fact]
    public void Compare_GivesTheRankingsOwnTest_AlsoOfAFileThatASpreadsheetSaved()
    {
        var resaved = File.ReadAllText(Sandbox.Folder["out/scores.csv"]).Replace(',', ';').Replace('.', ',').ReplaceLineEndings(
            "\r\n");
        File.WriteAllText(Sandbox.Folder["resaved.csv"], resaved + ";;;;;;;;\r\n", System.Text.Encoding.Unicode);

        var result = JsonNode.Parse(Sandbox.Succeed("compare", "out", "resaved.csv", "--method-a", "CSP-LDA", "--json").Output)!;

        var pair = MlflowReader.List(result["comparisons"]).Single(pair => (string?)pair["method_b"] == Best);
        Assert.Equal((double)Standing["gain"]!, (double)pair["gain"]!, tolerance: 1e-12);
        Assert.Equal((double)Standing["p"]!, (double)pair["p"]!, tolerance: 1e-12);
        Assert.True((bool)result["simulated"]!);
    }

    private static JsonNode Named(List<JsonNode> runs, string name) =>
        runs.Single(run => (string?)run["info"]!["run_name"] == name);
}
