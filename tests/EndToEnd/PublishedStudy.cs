using BciPipeline.Support.Mlflow;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>The 27 methods on a small simulated cohort with awkward names, run once and delivered to a stand-in server.</summary>
public sealed class PublishedStudy : IDisposable
{
    public const string Name = "=1+1 <script>alert(\"50%\")</script> 脳's";
    public const string Password = "correct-horse";

    public PublishedStudy()
    {
        Sandbox = SmallStudy.Create(subjects: 5);
        var manifest = File.ReadAllText(Sandbox.Folder[SmallStudy.Manifest]);
        Sandbox.Folder.Write(SmallStudy.Manifest, manifest.Replace("name: small", $"name: '{Name.Replace("'", "''")}'"));
        Sandbox.Folder.Write(".git/HEAD", "ref: refs/heads/main\n");
        Sandbox.Folder.Write(".git/packed-refs", $"# pack-refs with: peeled\n{Commit} refs/heads/main\n");
        Result = Sandbox.Run(
            SmallStudy.Manifest,
            "--predictions",
            "--require-tracking",
            "--tracking-uri",
            Server.Address.Replace("//", $"//me:{Password}@"));
        Requests = [.. Server.Requests];
    }

    public static string Commit { get; } = new('c', 40);

    public MlflowStandIn Server { get; } = new();

    public ProcessResult Result { get; }

    public IReadOnlyList<WireRequest> Requests { get; }

    internal Sandbox Sandbox { get; }

    public void Dispose()
    {
        Server.Dispose();
        Sandbox.Dispose();
    }
}
