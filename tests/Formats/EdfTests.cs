using BciPipeline.Formats.Edf;
using BciPipeline.Formats.Inspection;
using CsCheck;

namespace BciPipeline.Formats.Tests;

public sealed class EdfTests : IDisposable
{
    // Where the fields of the first signal lie when there are four, annotations included.
    private const int Unit = 256 + (96 * 4), PhysicalMinimum = 256 + (104 * 4), PhysicalMaximum = 256 + (112 * 4);

    private static readonly byte[] Clean = Fixtures.Bytes(stream => EdfWriter.Write(stream, Fixtures.Sines));
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void WrittenFile_ReadsBack()
    {
        using var recording = Open(Clean);
        Fixtures.AssertSines(recording.ReadAll());
        Assert.Equal(Fixtures.Sines.Events, recording.Events);
        Assert.Equal([new Segment(0, 4)], recording.Segments);
        Assert.Empty(recording.Warnings);
        Assert.False(recording.IsSimulated);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(50_000)]
    public void AnyRange_EqualsThatPartOfTheWhole_InShortAndLongRecords(int rate)
    {
        var ramps = Enumerable.Range(1, 3).Select(step => Enumerable.Range(0, 4 * rate).Select(i => i * step % 997f).ToArray());
        using var recording = Open(Fixtures.Bytes(stream => EdfWriter.Write(stream, new(["a", "b", "c"], rate, [.. ramps], []))));
        var whole = recording.ReadAll();
        Gen.Int[0, 4 * rate].Select(Gen.Int[0, 4 * rate]).Sample(
            (from, to) =>
            {
                var (start, count) = (Math.Min(from, to), Math.Abs(to - from));
                var part = new float[2 * count];
                recording.Read<float>([recording.Channels[2], recording.Channels[0]], start, part);
                return whole[2].Skip(start).Take(count).Concat(whole[0].Skip(start).Take(count)).Zip(part)
                    .All(pair => Math.Abs(pair.First - pair.Second) < 1e-3);
            },
            seed: "0000000000000", iter: rate > 50 ? 6 : 60, threads: 1);
    }

    [Theory]
    [InlineData("-1      ", 0, 200)]
    [InlineData("9       ", 0, 200)]
    [InlineData("4       ", 10, 150)]
    [InlineData("3       ", 0, 150)]
    public void WrongRecordCount_GivesWholeRecordsAndAWarning(string declared, int bytesCut, int samples)
    {
        using var recording = Open(Clean.With(236, declared)[..^bytesCut]);
        Assert.Equal(samples, recording.Channels[0].Samples);
        Assert.Contains("record", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("02.03.9910:20:30", "1999-03-02T10:20:30")]
    [InlineData("02.03.8410.20.30", "2084-03-02T10:20:30")]
    [InlineData("31.02.0025.00.00", null)]
    public void Start_IsParsedOrUnknown(string field, string? expected)
    {
        using var recording = Open(Clean.With(168, field));
        Assert.Equal(expected, recording.Start?.ToString("s"));
    }

    [Fact]
    public void DummyChannel_IsUnusable_AndTheOthersAreRead()
    {
        using var recording = Open(Clean.With(PhysicalMinimum, "5       ").With(PhysicalMaximum, "5       "));
        Assert.Equal([false, true, true], recording.Channels.Select(channel => channel.IsUsable));
    }

    [Theory]
    [InlineData("µV", 1)]
    [InlineData("mV", 1e3)]
    [InlineData("V ", 1e6)]
    [InlineData("% ", 1)]
    public void Voltages_BecomeMicrovolts_AndOtherUnitsStay(string unit, double factor)
    {
        using var recording = Open(Clean.With(Unit, unit));
        var channel = recording.Channels[0];
        Assert.Equal(factor, recording.Read(channel.InMicrovolts())[0] / recording.Read(channel)[0], precision: 6);
    }

    [Fact]
    public void Gap_SplitsADiscontinuousFile_ButNotAContinuousOne()
    {
        var late = Clean.Replacing("+2\u0014\u0014", "+7").Replacing("+3\u0014\u0014", "+8");
        using var continuous = Open(late);
        Assert.Single(continuous.Segments);
        using var discontinuous = RecordingFile.Open(_folder.Save(late.Replacing("EDF+C", "EDF+D"), "gaps"));
        Assert.Equal([new(0, 2), new Segment(7, 2)], discontinuous.Segments);
    }

    [Fact]
    public void Patient_NeverLeavesTheReader()
    {
        using var recording = Open(Clean.With(8, "P1 F 02-MAY-1951 Surnäme_Given"));
        Assert.DoesNotMatch("1951|Given", RecordingSummary.ToJson(recording).ToJsonString() + recording);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(700)]
    public void CutHeader_IsNamedAsSuch(int length) =>
        Assert.Contains("cut off inside its header", Assert.Throws<FileFormatException>(() => Open(Clean[..length])).Message);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("\n<!DOCTYPE html><title>403</title>", "HTML page")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n", "Git LFS pointer")]
    [InlineData("/annex/objects/MD5E-s1--00.edf\n", "git-annex pointer")]
    public void Impostor_IsNamedAsWhatItIs(string content, string name) =>
        Assert.Contains(
            name, Assert.Throws<FileFormatException>(() => RecordingFile.Open(_folder.Write("a.edf", content))).Message);

    private Recording Open(byte[] bytes) => RecordingFile.Open(_folder.Save(bytes));
}
