using BciPipeline.Common;
using BciPipeline.Datasets.Simulation;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Mat;

namespace BciPipeline.Stages.Tests.Trajectory;

/// <summary>The same session scores the same in every format, up to the quantisation of EDF.</summary>
public sealed class TrajectoryFormatTests : IDisposable
{
    private const string Score = "Source-Ind r/velocity_x";
    private static readonly string[] Source = ["feature.space=source", "train.pls.components=8"];

    private readonly PursuitStudy _edf = new();

    [Theory]
    [InlineData(SimulatedFormat.Gdf)]
    [InlineData(SimulatedFormat.Mat)]
    public void GdfAndEeglab_ScoreAsEdfDoes(SimulatedFormat format)
    {
        using var other = new PursuitStudy(format: format);

        Assert.Empty(Directory.GetFiles(other.Folder["data"], "*.edf", SearchOption.AllDirectories));
        Assert.Equal(_edf.Run(Source)[Score].Single(), other.Run(Source)[Score].Single(), 0.01);
    }

    [Fact]
    public void MatVariables_ReadByTheManifestForTheGrazRecordings_ScoreAsEdfDoes()
    {
        var expected = _edf.Run(Source)[Score].Single();
        var cap = File.ReadLines(_edf.PathOf("electrodes.tsv")).Skip(1).Select(line => line.Split('\t')).ToList();
        var positions = NumberArray.Of<double>([.. cap.SelectMany(row => row[1..].Select(double.Parse))], 3, cap.Count);
        foreach (var (run, feedback) in new[] { 0, 50, 100 }.Index())
        {
            var signals = _edf.Read(run);
            NumberArray Columns(float[][] rows) =>
                NumberArray.Of<float>([.. rows.SelectMany(row => row)], signals.Samples, rows.Length);
            AtomicFile.Write(_edf.Folder[$"data/fe3_ses1_perc{feedback}.mat"], stream => MatWriter.Write(
                stream,
                [
                    ("EEG", Columns(signals.Microvolts[..^2])), ("target", Columns(signals.Microvolts[^2..])),
                    ("MARKERS", Columns([Markers(signals)])), ("cap", positions),
                ],
                compress: false));
        }

        _edf.Pipeline = "pipelines/reproduce/srisrisawang-section-3.yaml";
        var actual = _edf.Run(
        [
            .. Source, "ingest.rate=100", "ingest.variables.positions=cap", "feature.head=null", "expect=null", "adapt.block=50%",
            "preprocess.clean.events={ rest: 1, horizontal: 2, vertical: 3, blink: 4 }",
        ]);

        Assert.Equal("fe3", _edf.Study.Targets.Single());
        Assert.Equal(expected, actual[Score].Single(), 1e-4);
    }

    public void Dispose() => _edf.Dispose();

    private static float[] Markers(Signals signals)
    {
        var markers = new float[signals.Samples];
        foreach (var (index, item) in signals.Events.Index())
        {
            markers[(int)(item.Onset * signals.Rate)] = item.Label == "pursuit" ? 1000 : 1 + (index % 4);
        }

        return markers;
    }
}
