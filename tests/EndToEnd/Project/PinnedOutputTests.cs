namespace BciPipeline.EndToEnd.Tests.Project;

/// <summary>
/// A change to the code that alters an artifact must alter its id, or users' caches would give stale results. So what each kind of
/// artifact holds is pinned beside its code version. <c>make pins</c> renews the pins whose version was raised.
/// </summary>
public sealed class PinnedOutputTests
{
    private static readonly string Pins = Repository.File("tests/EndToEnd/Project/pins");

    public static TheoryData<string> Studies => [.. Directory.GetFiles(Pins, "*.yaml").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Studies))]
    public void WhatAnArtifactHolds_ChangesOnlyWithItsCodeVersion(string study)
    {
        using var sandbox = new Sandbox();
        var path = Path.Combine(Pins, $"{study}.tsv");
        var pinned = (File.Exists(path) ? File.ReadAllLines(path) : []).Select(line => line.Split('\t'))
            .ToDictionary(cells => cells[0], cells => new OutputDigest(int.Parse(cells[1]), double.Parse(cells[2])));

        sandbox.Run(Path.Combine(Pins, $"{study}.yaml"));

        var digests = OutputDigest.OfEachKind(sandbox.Folder["workspace"]);
        var comparable = digests.Where(kind => pinned.GetValueOrDefault(kind.Key)?.Versions == kind.Value.Versions).ToList();
        Assert.Empty(comparable.Where(kind => !kind.Value.HoldsTheSameAs(pinned[kind.Key])).Select(kind =>
            $"'{kind.Key}' moved from {pinned[kind.Key].Magnitude:F5} to {kind.Value.Magnitude:F5}. Raise the CodeVersion of the first such kind."));
        if (Environment.GetEnvironmentVariable("BCI_PIPELINE_PIN") is null)
        {
            Assert.True(comparable.Count == digests.Count && pinned.Count == digests.Count, "A kind or its version is new. Run 'make pins'.");
        }
        else
        {
            File.WriteAllLines(path, digests.Select(kind => $"{kind.Key}\t{kind.Value.Versions}\t{kind.Value.Magnitude:F5}"));
        }
    }
}
