using System.Diagnostics;
using BciPipeline.Common;
using BciPipeline.EndToEnd.Tests.Slurm;

namespace BciPipeline.EndToEnd.Tests.Project;

/// <summary>The tool package, installed and used outside the checkout.</summary>
public sealed class PackageTests(LoopbackCluster cluster, PackageTests.Installation installation)
    : IClassFixture<LoopbackCluster>, IClassFixture<PackageTests.Installation>, IDisposable
{
    private readonly Sandbox _sandbox = new() { Program = [installation.Executable] };

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void TheInstalledTool_KnowsItsVersion_AndItsStudies()
    {
        Assert.Equal(Tool.Version, _sandbox.Succeed("--version").Output.Trim());

        _sandbox.Succeed("run", "demo", "--set", "adapt.repeats=2");

        Assert.Equal(27, _sandbox.Table("results/demo/scores.csv").DistinctBy(row => row["method"]).Count());
    }

    [Fact]
    public void TheInstalledTool_OnSlurm_MatchesALocalRun_OnTheRealRecordings()
    {
        string[] study = ["--data", Repository.Shared("data/eegmmidb"), "--set", "ingest.subjects=[1, 2, 3, 4]", "--set", "adapt.repeats=2"];
        _sandbox.Environment["SLURM_CONF"] = cluster.Configuration;
        using var local = new Sandbox();

        _sandbox.Run("offline-transfer", [.. study, "--executor", "slurm"]);
        local.Run("offline-transfer", study);

        Assert.Equal(File.ReadAllBytes(local.Folder["out/scores.csv"]), File.ReadAllBytes(_sandbox.Folder["out/scores.csv"]));
    }

    public sealed class Installation : IDisposable
    {
        private readonly TemporaryFolder _folder = new();

        public Installation()
        {
            var onlyThePackage = _folder.Write("nuget.config", """
                <configuration><packageSources><clear /><add key="built" value="packages" /></packageSources></configuration>
                """);
            Dotnet("pack", Repository.File("src/Cli"), "--configuration", "Release", "--no-build", "--output", _folder["packages"], "-nodeReuse:false");
            Dotnet("tool", "install", Tool.Name, "--tool-path", _folder["my tools"], "--configfile", onlyThePackage);
        }

        public string Executable => _folder[$"my tools/{Tool.Name}"];

        public void Dispose() => _folder.Dispose();

        private static void Dotnet(params string[] arguments)
        {
            var result = ChildProcess.Run(new ProcessStartInfo("dotnet", arguments));
            Assert.True(result.ExitCode == 0, result.Output + result.Error);
        }
    }
}
