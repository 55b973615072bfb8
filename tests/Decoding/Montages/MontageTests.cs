using BciPipeline.Common;
using BciPipeline.Decoding.Montages;

namespace BciPipeline.Decoding.Tests.Montages;

public sealed class MontageTests
{
    private const string SmallCap = "FC3 FCC1h FCC2h FC4 C5 C3 C1 Cz C2 C4 C6 CCP1h CCP2h CP3 CP4";
    private const string TenTen = "FC5 FC3 FC1 FCz FC2 FC4 FC6 C5 C3 C1 Cz C2 C4 C6 CP5 CP3 CP1 CPz CP2 CP4 CP6 T7 T8 F3 P3";
    private const string TenTwenty = "Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2";

    [Fact]
    public void Positions_AgreeWithMnesRealisticHead_UpToItsShape()
    {
        // The head is no sphere, so its positions are compared after the best quadratic map.
        var millimetres = Python.Evaluate<Dictionary<string, double>>(
            """
            import mne, numpy as np
            head = mne.channels.make_standard_montage("standard_1005").get_positions()["ch_pos"]
            sphere = np.array([[data[name][axis] for axis in "xyz"] + [1] for name in head])
            sphere = np.einsum("ni,nj->nij", sphere, sphere).reshape(len(head), -1)
            measured = 1000 * np.array(list(head.values()))
            errors = sphere @ np.linalg.lstsq(sphere, measured, rcond=1e-9)[0] - measured
            result = dict(zip(head, np.linalg.norm(errors, axis=1)))
            """,
            TenFiveSystem.Names.ToDictionary(name => name, TenFiveSystem.Find));
        Assert.True(millimetres.Count > 330);
        Assert.InRange(millimetres.Values.Average(), 0, 5);
        Assert.All(millimetres, error => Assert.InRange(error.Value, 0, 20));
    }

    [Theory]
    [InlineData("Cz", 0, 0)]
    [InlineData("C3", -0.4, 0)]
    [InlineData("t8", 0.8, 0)]
    [InlineData("FPZ", 0, 0.8)]
    [InlineData("Iz", 0, -1)]
    public void Map_ShowsTheSystemsPercentages(string name, double x, double y)
    {
        var place = TenFiveSystem.Find(name)!.Value.Project();
        Assert.Equal(0, double.Hypot(place.X - x, place.Y - y), 1e-12);
    }

    [Fact]
    public void Rows_AreDividedEvenly_OnTheUnitSphere()
    {
        var row = Montage.Standard("F7 F5 F3 F1 Fz F2 F4 F6 F8".Split(' ')).Positions;
        Assert.All(row.Zip(row.Skip(1)), pair => Assert.Equal(row[0].AngleTo(row[1]), pair.First.AngleTo(pair.Second), 1e-12));
        Assert.All(row, p => Assert.Equal(1, (p.X * p.X) + (p.Y * p.Y) + (p.Z * p.Z), 1e-12));
    }

    [Theory]
    [InlineData(SmallCap, "C3", "FC3 C5 C1 CP3")]
    [InlineData(SmallCap, "Cz", "FCC1h FCC2h CCP1h CCP2h")]
    [InlineData(TenTen, "C4", "FC4 C2 C6 CP4")]
    [InlineData(TenTen, "Cz", "FCz C1 C2 CPz")]
    [InlineData(TenTwenty, "C3", "F3 T3 Cz P3")]
    public void Laplacian_SubtractsTheMeanOfFourNeighbours(string cap, string centre, string neighbours)
    {
        var names = cap.Split(' ');
        var weights = References.Laplacian(Montage.Standard(names), [Array.IndexOf(names, centre)]);
        Assert.Equal(names.Select(name => name == centre ? 1 : neighbours.Split(' ').Contains(name) ? -0.25 : 0), weights.Values);
    }

    [Theory]
    [InlineData("C5")]
    [InlineData("FC3")]
    [InlineData("CP3")]
    public void Laplacian_NamesAMissingNeighbour(string missing)
    {
        var names = SmallCap.Split(' ').Where(name => name != missing).ToArray();
        var error = Assert.Throws<InputException>(() => Montage.Standard(names).Surrounding(Array.IndexOf(names, "C3")));
        Assert.Contains($"{missing} is missing", error.Message);
    }

    [Fact]
    public void References_RemoveWhatAllChannelsShare()
    {
        var montage = Montage.Standard(TenTwenty.Split(' '));
        foreach (var weights in new[] { References.CommonAverage(19), References.Laplacian(montage) })
        {
            Assert.All(Enumerable.Range(0, 19), row => Assert.Equal(0, weights.Row(row).ToArray().Sum(), 1e-12));
            Assert.All(Enumerable.Range(0, 19), row => Assert.InRange(weights[row, row], 0.94, 1.0001));
        }
    }

    [Fact]
    public void UnknownElectrode_IsRefusedByName() =>
        Assert.Contains("'EEG7'", Assert.Throws<InputException>(() => Montage.Standard(["C3", "EEG7"])).Message);
}
