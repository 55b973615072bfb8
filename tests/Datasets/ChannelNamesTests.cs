using BciPipeline.Datasets.Channels;
using BciPipeline.Formats;

namespace BciPipeline.Datasets.Tests;

public class ChannelNamesTests
{
    [Theory]
    [InlineData("Fc5.", "FC5")]
    [InlineData("Fcz.", "FCz")]
    [InlineData("FPZ", "Fpz")]
    [InlineData("T10.", "T10")]
    [InlineData("EEG FC5-REF", "FC5")]
    [InlineData("eeg:c3", "C3")]
    [InlineData("EEG-Cz", "Cz")]
    [InlineData("C3-A2", "C3")]
    [InlineData("EEG T3-LE", "T7")]
    [InlineData("T6", "P8")]
    [InlineData("fcc1H", "FCC1h")]
    [InlineData("EEG Fpz-Cz", "Fpz-Cz")]
    [InlineData("EOG-left", "EOG-left")]
    [InlineData("C17", "C17")]
    public void Spellings_ShareOneName(string label, string name) => Assert.Equal(name, ChannelNames.Normalise(label));

    [Fact]
    public void UnknownLabels_AreEeg_UnlessElectrodeNamesPrevail()
    {
        Assert.Equal([ChannelKind.Eeg, ChannelKind.Eeg, ChannelKind.Other], Identify("Channel 1", "B17", "Status").Select(item => item.Kind));
        Assert.Equal(
            [ChannelKind.Eeg, ChannelKind.Eeg, ChannelKind.Eeg, ChannelKind.Eog, ChannelKind.Other],
            Identify("C3", "Cz", "C4", "hEOG", "cursor").Select(item => item.Kind));
    }

    [Fact]
    public void RepeatedLabels_GetDistinctNames() =>
        Assert.Equal(["F1", "F2", "F1#2"], Identify("EEG F1-Ref", "EEG F2-Ref", "F1.").Select(item => item.Name));

    private static IReadOnlyList<NamedChannel> Identify(params string[] labels) =>
        ChannelNames.Identify([.. labels.Select((label, index) => new Channel(index, label, "uV", 100, 0))]);
}
