using System.Runtime.InteropServices;

namespace BciPipeline.Formats.Tests;

public sealed class BrainVisionTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>Writes two channels of 20 samples, and gives the header's path.</summary>
    internal static string Save(TemporaryFolder folder, string format = "INT_16", string orientation = "MULTIPLEXED")
    {
        var stored = Enumerable.Range(0, 40).Select(i => (i * i) - 300).ToArray();
        File.WriteAllBytes(folder["a.eeg"], format switch
        {
            "INT_16" => MemoryMarshal.AsBytes<short>(Array.ConvertAll(stored, value => (short)value)),
            "INT_32" => MemoryMarshal.AsBytes<int>(stored),
            _ => MemoryMarshal.AsBytes<float>(Array.ConvertAll(stored, value => value / 4f)),
        });
        folder.Write("a.vmrk", """
            Brain Vision Data Exchange Marker File, Version 1.0
            [Marker Infos]
            Mk1=New Segment,,1,1,0,20200101120000000000
            Mk2=Stimulus,S  1,6,2,0
            Mk3=New Segment,,11,1,0
            Mk4=Comment,a\1b,16,1,0
            """);
        return folder.Write("a.vhdr", $"""
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            Codepage=UTF-8
            DataFile=a.eeg
            MarkerFile=a.vmrk
            DataFormat=BINARY
            DataOrientation={orientation}
            NumberOfChannels=2
            ; Sampling interval in microseconds
            SamplingInterval=4000
            [Binary Infos]
            BinaryFormat={format}
            [Channel Infos]
            Ch1=C3,,0.1,µV
            Ch2=C4,,2,mV
            """.ReplaceLineEndings("\r\n"));
    }

    [Fact]
    public void Samples_EqualThoseOfMne_InEachTypeAndOrientation()
    {
        using TemporaryFolder second = new(), third = new();
        string[] paths = [Save(_folder), Save(second, "INT_32"), Save(third, "IEEE_FLOAT_32", "VECTORIZED")];
        var expected = Python.Evaluate<double[][][]>("""
            import mne
            result = [1e6 * mne.io.read_raw_brainvision(path, preload=True, verbose="error").get_data() for path in data]
            """, paths);
        foreach (var (path, signal) in paths.Zip(expected))
        {
            using var recording = RecordingFile.Open(path);
            Assert.Equal([("C3", 250), ("C4", 250)], recording.Channels.Select(channel => (channel.Label, channel.Rate)));
            Assert.Equal(
                signal.SelectMany(row => row),
                recording.Channels.SelectMany(channel => recording.Read(channel.InMicrovolts())),
                (x, y) => Math.Abs(x - y) <= 1e-6 * Math.Abs(x));
        }
    }

    [Fact]
    public void Markers_BecomeEvents_AndANewSegmentBreaksTheSignal()
    {
        using var recording = RecordingFile.Open(Save(_folder));
        Assert.Equal([new(0.02, 0.008, "S  1"), new Event(0.06, 0.004, "a,b")], recording.Events.Where(item => item.Label != Event.Boundary));
        Assert.Equal([new(0, 0.04), new Segment(0.04, 0.04)], recording.Segments);
    }

    [Fact]
    public void RenamedRecording_TakesTheFilesOfItsOwnStem()
    {
        Save(_folder);
        Array.ForEach(["vhdr", "eeg", "vmrk"], extension => File.Move(_folder[$"a.{extension}"], _folder[$"b.{extension}"]));
        Assert.Equal([_folder["b.eeg"], _folder["b.vmrk"]], RecordingFile.Companions(_folder["b.vhdr"]));
    }
}
