using BciPipeline.Formats.Gdf;

namespace BciPipeline.Formats.Tests;

public sealed class GdfTests : IDisposable
{
    private static readonly Signals Busy =
        Fixtures.Sines with { Events = [.. Enumerable.Range(0, 300).Select(i => new Event(i / 50.0, 0.5, $"{33000 + i}"))] };

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("2.20")]
    [InlineData("1.99")]
    public void WrittenFile_ReadsBack_AlsoUnderTheDraftVersionOfTheCompetitions(string version)
    {
        using var recording = Open(Written(Busy).With(4, version));
        Fixtures.AssertSines(recording.ReadAll());
        Assert.Equal(Busy.Events, recording.Events);
        Assert.Equal(new DateTime(2000, 1, 1), recording.Start);
    }

    [Fact]
    public void EventTable_HasRateAndCountSwapped_BeforeVersion194()
    {
        var bytes = Written(Busy).With(4, "1.92");
        using var recording = Open(bytes.With(bytes.Length - (300 * 12) - 8, "\u0003\u0032\0\0\u002C\u0001\0\0"));
        Assert.Equal(Busy.Events, recording.Events);
    }

    [Fact]
    public void MostNegativeValue_IsMissingOnAllChannels_ButSaturationOnOne()
    {
        float[][] samples = [[1, float.NaN, float.NaN, 4], [1, 2, float.NaN, 4]];
        using var recording = Open(Written(new(["a", "b"], 50, samples, [])));
        var block = new float[8];
        recording.Read<float>(recording.Channels, 0, block);
        MissingSamples.Mark(recording, recording.Channels, block);
        Assert.Equal([2, 6], Enumerable.Range(0, 8).Where(i => float.IsNaN(block[i])));
    }

    [Fact]
    public void FileCutInItsSamples_GivesWhatIsThere_AndSaysThatTheEventsAreLost()
    {
        using var recording = Open(Written(Fixtures.Sines)[..(1024 + 601)]);
        Assert.Equal(100, recording.Channels[0].Samples);
        Assert.Contains("events are lost", recording.Warnings[^1]);
    }

    private static byte[] Written(Signals signals) => Fixtures.Bytes(stream => GdfWriter.Write(stream, signals));

    private Recording Open(byte[] bytes) => RecordingFile.Open(_folder.Save(bytes));
}
