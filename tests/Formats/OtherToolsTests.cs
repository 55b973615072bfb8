using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Edf;
using BciPipeline.Formats.Gdf;
using BciPipeline.Formats.Mat;

namespace BciPipeline.Formats.Tests;

/// <summary>MNE, BioSig, SciPy, NumPy and h5py read what the writers wrote, and write for the readers.</summary>
public sealed class OtherToolsTests(OtherToolsTests.Exchange exchange) : IClassFixture<OtherToolsTests.Exchange>
{
    [Theory]
    [InlineData("mne edf")]
    [InlineData("biosig gdf")]
    [InlineData("scipy packed.mat")]
    [InlineData("scipy plain.mat")]
    public void WrittenFile_IsReadAlikeElsewhere(string reader)
    {
        var read = exchange.Read[reader];
        Fixtures.AssertSines(read.Samples);
        Assert.Equal(Fixtures.Sines.Labels, read.Labels);
        Assert.Equal(Fixtures.Sines.Rate, read.Rate);
        Assert.Equal(Fixtures.Sines.Events.Select(item => $"{item.Onset:F2} {item.Label}"), read.Events);
    }

    [Theory]
    [InlineData("orders.npz")]
    [InlineData("orders.mat")]
    [InlineData("orders73.mat")]
    public void CutTrials_ReadAlike_InEveryAxisOrder(string name)
    {
        using var file = ArrayFile.Open(exchange.PathOf(name));
        var orders = file.Names.Where(variable => variable.Contains('_')).ToList();
        Assert.True(orders.Count >= 6);
        foreach (var order in orders)
        {
            var axes = order.Split('_')[..3].Select(axis => Enum.Parse<Axis>(axis, ignoreCase: true)).ToList();
            using var recording = new ArraySignal(file.Get<NumberArray>(order), axes)
                .ToRecording(file, file.Texts("names"), rate: 2);
            Assert.Equal([100, 101, 102, 103, 1100, 1101, 1102, 1103], recording.Read(recording.Channels[1]));
            Assert.Equal([new(0, 2), new Segment(2, 2)], recording.Segments);
            Assert.Equal("Cz", recording.Channels[1].Label);
        }
    }

    [Fact]
    public void LargeHdfArray_IsReadAcrossItsSlabs()
    {
        using var file = ArrayFile.Open(exchange.PathOf("orders73.mat"));
        Assert.True(file.Numbers("long").Index().All(entry => entry.Item == entry.Index % 1000));
        Assert.Equal([3, 400_000], file.Get<NumberArray>("long").Shape);
    }

    [Fact]
    public void PickledObject_IsNamedAndNotRun()
    {
        using var file = ArrayFile.Open(exchange.PathOf("orders.npz"));
        Assert.Contains("pickled object", Assert.Throws<FileFormatException>(() => file.Numbers("pickle")).Message);
    }

    public sealed record Reading(double[][] Samples, string[] Labels, double Rate, string[] Events);

    /// <summary>One visit to Python for the whole class.</summary>
    public sealed class Exchange : IDisposable
    {
        private const string Script = """
            import biosig, h5py, itertools, mne, numpy as np, os, scipy.io
            os.chdir(data)
            def reading(samples, labels, rate, onsets, codes):
                return dict(samples=samples, labels=labels, rate=rate, events=[f"{t:.2f} {c}" for t, c in zip(onsets, codes)])
            raw = mne.io.read_raw_edf("a.edf", preload=True, verbose="error")
            notes = raw.annotations
            result = {"mne edf": reading(raw.get_data() * 1e6, raw.ch_names, raw.info["sfreq"], notes.onset, notes.description)}
            head = json.loads(biosig.header("a.gdf").replace("nan", "null"))
            result["biosig gdf"] = reading(
                biosig.data("a.gdf").T, [c["Label"] for c in head["CHANNEL"]], head["Samplingrate"],
                [e["POS"] for e in head["EVENT"]], [int(e["TYP"], 16) for e in head["EVENT"]])
            for name in "packed.mat", "plain.mat":
                eeg = scipy.io.loadmat(name, simplify_cells=True)["EEG"]
                result["scipy " + name] = reading(
                    eeg["data"], [c["labels"] for c in eeg["chanlocs"]], eeg["srate"],
                    [(e["latency"] - 1) / eeg["srate"] for e in eeg["event"]], [e["type"] for e in eeg["event"]])

            cube = np.add.outer(np.add.outer([0, 1000], [0, 100, 200]), np.arange(4.0))
            axes, names = np.array(["trial", "channel", "time"]), np.array(["C3", "Cz", "FCz"])
            orders = {"_".join(axes[list(p)]): cube.transpose(p).copy() for p in itertools.permutations(range(3))}
            others = {f"{key}_f": np.asfortranarray(value).astype(">i2") for key, value in orders.items()}
            np.savez_compressed("orders.npz", names=names, pickle=np.array([{}]), **orders, **others)
            scipy.io.savemat("orders.mat", dict(names=names, **orders), do_compression=True)
            with h5py.File("orders73.mat", "w", userblock_size=512) as hdf:
                letters = np.array([[ord(c) for c in name.ljust(3)] for name in names], "u2")
                long = (np.arange(1_200_000) % 1000.0).reshape(-1, 3).T
                for key, value in dict(names=letters, long=long, **orders).items():
                    stored = hdf.create_dataset(key, data=value.T, compression="gzip", compression_opts=1)
                    stored.attrs["MATLAB_class"] = np.bytes_("char" if key == "names" else "double")
            with open("orders73.mat", "r+b") as file:
                file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
            """;

        private readonly TemporaryFolder _folder = new();
        private readonly Lazy<Dictionary<string, Reading>> _read;

        public Exchange() => _read = new(() =>
        {
            _folder.Save(Fixtures.Bytes(stream => EdfWriter.Write(stream, Fixtures.Sines)), "a.edf");
            _folder.Save(Fixtures.Bytes(stream => GdfWriter.Write(stream, Fixtures.Sines)), "a.gdf");
            _folder.Save(Fixtures.Bytes(stream => MatWriter.Write(stream, [("EEG", Fixtures.Eeglab())])), "packed.mat");
            _folder.Save(
                Fixtures.Bytes(stream => MatWriter.Write(stream, [("EEG", Fixtures.Eeglab())], compress: false)), "plain.mat");
            return Python.Evaluate<Dictionary<string, Reading>>(Script, _folder.Path);
        });

        public Dictionary<string, Reading> Read => _read.Value;

        public string PathOf(string name)
        {
            Assert.NotEmpty(Read);
            return _folder[name];
        }

        public void Dispose() => _folder.Dispose();
    }
}
