namespace BciPipeline.EndToEnd.Tests;

/// <summary>Each mistake gets one message and exit code 2 before any work starts.</summary>
public sealed class BadInputTests : IDisposable
{
    private readonly Sandbox _sandbox = SmallStudy.Create(subjects: 2);

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("--data nowhere", "nowhere")]
    [InlineData("--set ingest.classes=[left_hand,feet]", "feet")]
    [InlineData("--set ingest.subjects=[1]", "only one subject")]
    [InlineData("--set adapt.labelled=[0,24]", "a budget of 24 labelled trials leaves none to test")]
    [InlineData("--set adapt.labelled=[1]", "cannot hold all 2 classes")]
    [InlineData("--set preprocess.band.high=90", "preprocess.band.high")]
    [InlineData("--methods EA-CCSP-WRA", "Did you mean 'EA-CCSP-wAR'?")]
    [InlineData("--shard 0/2", "I from 1 to N")]
    [InlineData("--jobs 0", "at least 1")]
    [InlineData("--dryrun", "Did you mean '--dry-run'?")]
    public void ABadOption_IsRefused(string options, string message) => AssertRefused(message, options.Split(' '));

    [Fact]
    public void AMisspeltKey_GetsItsLineAndTheNearestName()
    {
        File.AppendAllText(_sandbox.Folder[SmallStudy.Manifest], "\ntrain:\n  clasifier: LDA\n");

        AssertRefused("study.yaml, line 6: unknown key 'train.clasifier'. Did you mean 'train.classifier'?");
    }

    [Fact]
    public void AnEdfCutInsideItsHeader_IsNamed()
    {
        var path = _sandbox.Recordings()[1];
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..700]);

        AssertRefused(Path.GetFileName(path));
    }

    private void AssertRefused(string message, params string[] options)
    {
        Assert.Contains(message, _sandbox.Refuse(["run", SmallStudy.Manifest, "--workspace", "workspace", .. options]));
        Assert.False(Directory.Exists(_sandbox.Folder["workspace/artifacts"]));
    }
}
