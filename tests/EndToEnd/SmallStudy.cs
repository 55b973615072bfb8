namespace BciPipeline.EndToEnd.Tests;

/// <summary>The offline study on a few simulated subjects in a sandbox's <c>data</c> folder.</summary>
internal static class SmallStudy
{
    public const string Manifest = "study.yaml";

    public static Sandbox Create(int subjects = 4)
    {
        var sandbox = new Sandbox();
        sandbox.Succeed("simulate", "data", "--subjects", $"{subjects}", "--sessions", "1", "--runs", "1", "--trials", "24");
        sandbox.Folder.Write(Manifest, """
            extends: offline-transfer
            name: small
            ingest: { path: data }
            adapt: { labelled: [0, 4, 8], repeats: 3 }
            """);
        return sandbox;
    }

    /// <summary>Runs the study in a workspace, and gives its <c>scores.csv</c>.</summary>
    public static byte[] Scores(this Sandbox sandbox, string workspace = "workspace", params IEnumerable<string> options)
    {
        sandbox.Succeed(["run", Manifest, "--workspace", workspace, "--out", "out", .. options]);
        return File.ReadAllBytes(sandbox.Folder["out/scores.csv"]);
    }

    public static string[] Recordings(this Sandbox sandbox) =>
        [.. Directory.GetFiles(sandbox.Folder["data"], "*.edf", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
}
