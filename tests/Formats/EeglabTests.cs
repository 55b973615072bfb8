using System.Runtime.InteropServices;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Mat;

namespace BciPipeline.Formats.Tests;

public sealed class EeglabTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void RenamedSet_TakesTheSamplesOfItsOwnStem_OrNamesBothFiles()
    {
        var path = Save(Fixtures.Eeglab(companion: "../old.fdt"));
        Assert.Matches("old.fdt and no .*new.fdt", Assert.Throws<FileFormatException>(() => RecordingFile.Open(path)).Message);

        var samples = _folder.Save(MemoryMarshal.AsBytes(Fixtures.Interleaved.AsSpan()).ToArray(), "new.fdt");
        using var recording = RecordingFile.Open(path);
        Fixtures.AssertSines(recording.ReadAll());
        Assert.Contains("new.fdt", Assert.Single(recording.Warnings));
        Assert.Equal([samples], RecordingFile.Companions(path));
    }

    [Theory]
    [InlineData("boundary")]
    [InlineData("-99")]
    public void Boundary_BreaksTheSignal(string label)
    {
        using var recording = RecordingFile.Open(Save(Fixtures.Eeglab(events: [new(-0.01, 0, label), new(0.99, 0, label)])));
        Assert.Equal([new(0, 1), new Segment(1, 3)], recording.Segments);
    }

    private string Save(StructArray dataset) =>
        _folder.Save(Fixtures.Bytes(stream => MatWriter.Write(stream, [("EEG", dataset)])), "new.set");
}
