using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;

namespace BciPipeline.Engine.Tests.Work;

public sealed class BuilderTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private Workspace Workspace => new(_folder.Path);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ARerun_ReusesEverything()
    {
        Assert.Equal(7, Study(1, 2, 3).Run().Made.Length);

        var (sum, made) = Study(1, 2, 3).Run();

        Assert.Equal(14, sum);
        Assert.Empty(made);
    }

    [Fact]
    public void AChangedSetting_RecomputesWhatDependsOnIt_AndTheDryRunSaysWhy()
    {
        Study(1, 2, 3).Run();
        var changed = Study(1, 5, 3);
        var results = changed.Start().Results;
        var explanation = new Explanation(Workspace.Store, results);

        Assert.Equal(
            ["number changed from 2 to 5", "its input 'load value n1' changed", "its input 'square value n1' changed"],
            changed.Graph.Units.Where(unit => !results.Has(unit)).Select(explanation.Why));
        var (sum, made) = changed.Run();
        Assert.Equal(35, sum);
        Assert.Equal(["load value n1", "square value n1", "sum value"], made);
    }

    [Theory]
    [InlineData("value.npy", "flip")]
    [InlineData("value.npy", "flip unseen")]
    [InlineData("value.npy", "delete")]
    [InlineData("artifact.json", "flip")]
    [InlineData("artifact.json", "delete")]
    public void Damage_IsNoticedAndRebuilt(string file, string harm)
    {
        var study = Study(1, 2, 3);
        study.Run();
        Harm(study.Sum, file, harm);

        var (sum, made) = study.Run();

        Assert.Equal(14, sum);
        Assert.Equal(["sum value"], made);
        Assert.Contains(file, Assert.Single(study.Warnings));
    }

    [Fact]
    public void DamageThatAUnitMeets_IsRebuiltBeforeTheUnitRunsAgain()
    {
        var study = Study(1, 2, 3);
        study.Run();
        Harm(study.Sum.Inputs[0], "value.npy", "flip unseen");

        Assert.Equal(26, Study(1, 4, 3).Run().Sum);
    }

    [Fact]
    public void AFailedUnit_LeavesNothingBehind_AndOthersFinishIfAsked()
    {
        var study = Study(1, int.MaxValue, 3);
        var builder = study.Start(keepGoing: true);

        var failure = Assert.Single(builder.Build(study.Graph.Units));

        Assert.Equal("square value n1", $"{failure.Unit}");
        Assert.Equal(5, Workspace.Store.All().Count());
        Assert.Empty(Directory.GetFileSystemEntries(Workspace.Store.Scratch));
    }

    [Fact]
    public void AUnit_CannotReadWhatItDidNotDeclare()
    {
        var study = Study(1);
        study.Graph.Add(ToyStudy.Kind("spy"), "", Settings.None, [study.Sum], context => context.Read(study.Leaves[0]));

        Assert.IsType<InvalidOperationException>(Assert.Single(study.Start().Build(study.Graph.Units)).Error);
    }

    [Fact]
    public void Cancelling_StopsTheRun_AndKeepsWhatFinished()
    {
        using var cancellation = new CancellationTokenSource();
        var study = Study(1, 2);
        study.Graph.Add(ToyStudy.Kind("stop"), "", Settings.None, [study.Sum], context =>
        {
            cancellation.Cancel();
            context.Cancellation.ThrowIfCancellationRequested();
        });

        Assert.Throws<OperationCanceledException>(() => study.Start(cancellation: cancellation.Token).Build(study.Graph.Units));
        Assert.Empty(Study(1, 2).Run().Made);
    }

    [Fact]
    public void UnitsThatDoNotFitInMemoryTogether_RunOneAtATime()
    {
        var (study, running, most) = (Study(), 0, 0);
        foreach (var name in "abcdef")
        {
            study.Graph.Add(ToyStudy.Kind("large"), $"{name}", Settings.None, [], _ =>
            {
                var now = Interlocked.Increment(ref running);
                most = Math.Max(most, now);
                Thread.Sleep(10);
                Interlocked.Decrement(ref running);
            }, memory: 600);
        }

        Assert.Empty(new LocalExecutor(Workspace, 4, memory: 1000).Execute(study.Graph.Units, new Results(), study, default));
        Assert.Equal(1, most);
    }

    [Fact]
    public void ANewerArtifactFormat_IsRefusedByName()
    {
        var study = Study(1);
        study.Run();
        var path = Path.Combine(Workspace.Store.FolderOf(study.Sum.Recipe), "artifact.json");
        File.WriteAllText(path, File.ReadAllText(path).Replace("\"format\": 1", "\"format\": 27"));

        Assert.Contains("artifact format 27", Assert.Throws<InputException>(() => study.Run()).Message);
    }

    private ToyStudy Study(params int[] numbers) => new(Workspace, numbers);

    private void Harm(Unit unit, string file, string harm)
    {
        var path = Path.Combine(Workspace.Store.FolderOf(unit.Recipe), file);
        var (bytes, written) = (File.ReadAllBytes(path), File.GetLastWriteTimeUtc(path));
        bytes[file == "value.npy" ? ^4 : bytes.AsSpan().IndexOf("seconds"u8) + 10] ^= 1;
        File.WriteAllBytes(path, bytes);
        File.SetLastWriteTimeUtc(path, harm == "flip unseen" ? written : written.AddMinutes(1));
        if (harm == "delete")
        {
            File.Delete(path);
        }
    }
}
