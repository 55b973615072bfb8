using BciPipeline.Decoding.Sources;
using BciPipeline.Engine.Manifests;
using BciPipeline.Formats.Npy;

namespace BciPipeline.Stages.Tests.Trajectory;

public sealed class TrajectoryInputTests : IDisposable
{
    private const string Score = "Source-Ind r", Source = "feature.space=source", KeepEyes = "preprocess.clean.eyes=none";

    private readonly PursuitStudy _study = new();

    private string[][] Cap => [.. File.ReadLines(_study.PathOf("electrodes.tsv")).Skip(1).Select(line => line.Split('\t'))];

    [Fact]
    public void NoEyeRuns_AreRefusedForSgeyesub_AndNoticedForTheRest()
    {
        File.Delete(_study.RunPath(0));

        Assert.Contains("sub-01, session 1: SGEYESUB needs eye runs, and no event eye_rest", _study.Refusal());
        Assert.Single(_study.Run(KeepEyes, Source)[Score]);
        Assert.Contains("HEAR takes the first minute", _study.Notices);
        Assert.Contains("noise covariance come from the first minute", _study.Notices);
    }

    [Fact]
    public void Electrodes_InAnotherUnitAndFrame_GiveTheSameResult_AndMirroredOnesAreRefused()
    {
        string Table(string name, Func<string[], string> row)
        {
            _study.Folder.Write($"data/{name}.csv", string.Join('\n', Cap.Select(row).Prepend("Label,X,Y,Z")));
            return $"ingest.electrodes={name}.csv";
        }

        var usual = _study.Run(KeepEyes, Source)[Score].Single();

        var turned =
            _study.Run(KeepEyes, Source, Table("metres", row => $"{row[0]},{row[2]}e-3,{-double.Parse(row[1])}e-3,{row[3]}e-3"));

        Assert.Equal(usual, turned[Score].Single(), 1e-3);
        Assert.Contains("positions are in metres", _study.Notices);
        Assert.Contains(
            "do not fit the head", _study.Refusal(Source, Table("mirrored", row => $"{row[0]},{row[2]},{row[1]},{row[3]}")));
        Assert.Contains("absent-sub-01.csv: there is no such table", _study.Refusal("ingest.electrodes=absent-{subject}.csv"));
    }

    [Fact]
    public void UnknownElectrode_IsRefusedByName_WhereItsPlaceMatters()
    {
        File.Delete(_study.PathOf("electrodes.tsv"));
        Array.ForEach(
            [0, 1, 2], run => _study.Rewrite(run, signals => signals with { Labels = ["EEG 77", .. signals.Labels.Skip(1)] }));

        Assert.Contains("HEAR needs to know where channel 'EEG 77' is", _study.Refusal());
        Assert.Contains("the head has no electrode 'EEG 77'", _study.Refusal("preprocess.clean.pops=none", Source));
    }

    [Fact]
    public void Kinematics_FromATableAtAnotherRate_MatchTheChannels_AndGapsAreBridgedOrDropped()
    {
        string[] fromTables =
            [KeepEyes, "ingest.keep=null", "ingest.kinematics={ table: 'target-{run}.csv', centre: [960, 540] }"];
        void Write(Func<double, bool> isLost) => Array.ForEach([1, 2], run =>
        {
            var target = _study.Read(run).Microvolts[^2..];
            var rows = Enumerable.Range(0, target[0].Length / 3).Select(i => 3 * i)
                .Select(
                    i => $"{i / 100.0};{(isLost(i / 100.0) ? "" : target[0][i] + 960)};{target[1][i] + 540}".Replace('.', ','));
            _study.Folder.Write($"data/target-{run}.csv", string.Join("\r\n", rows.Prepend("Time (s);x;y")));
        });
        var usual = _study.Run(KeepEyes);

        Write(_ => false);
        var tabled = _study.Run(fromTables);
        Assert.All(["Sensor-Ind r/velocity_x", "Sensor-Ind r/distance"],
            score => Assert.Equal(usual[score].Single(), tabled[score].Single(), 0.01));
        Assert.DoesNotContain("kinematics", _study.Notices);

        Write(time => time is (> 5 and < 5.15) or (> 30 and < 31));
        _study.Run(fromTables);
        Assert.Contains("were bridged", _study.Notices);
        Assert.Contains("In session 1, block 2, 1 of 2 trials have gaps in the kinematics", _study.Notices);

        Write(time => time % 10 < 1);
        Assert.Contains("the kinematics have a gap in every trial", _study.Refusal(fromTables));
    }

    [Fact]
    public void ReadyLeadfield_StandsInForAHead_AndBadHeadFilesAreRefusedByName()
    {
        var (cortex, names) = (SphericalHead.Cortex, Cap.Select(row => row[0]).Reverse().ToList());
        var (head, places) = ($"feature.head={ValueKind.Quote(_study.Folder["head"])}",
            names.ConvertAll(name => SphericalHead.Electrode(name)!.Value));
        void Points(string file, string column, IEnumerable<(Point At, string Label)> rows) => _study.Folder.Write(
            $"head/{file}.csv",
            string.Join(
                '\n', rows.Select(row => $"{row.At.X},{row.At.Y},{row.At.Z},{row.Label}").Prepend($"x_mm,y_mm,z_mm,{column}")));
        File.Delete(_study.PathOf("electrodes.tsv"));
        Points("electrodes", "label", places.Zip(names));
        Points("cortex_vertices", "region", cortex.Sources.Zip(cortex.Labels));
        Assert.Contains("lacks scalp_vertices.csv", _study.Refusal(Source, head));

        Point[] tetrahedron = [new(1, 1, 1), new(1, -1, -1), new(-1, 1, -1), new(-1, -1, 1)];
        foreach (var (surface, size) in new[] { ("scalp", 150), ("outer_skull", 50), ("inner_skull", 25) })
        {
            Points($"{surface}_vertices", "note", tetrahedron.Select(at => (size * at, "")));
            _study.Folder.Write($"head/{surface}_faces.csv", "v0,v1,v2\n0,1,2\n0,3,1\n0,2,3\n1,3,2");
        }

        Assert.Contains("cortex_vertices.csv: source 0 lies outside", _study.Refusal(KeepEyes, Source, head));
        _study.Folder.Write("head/scalp_faces.csv", "v0,v1,v2\n0,1,2\n0,3,1\n0,2,3");
        Assert.Contains("scalp_faces.csv is open", _study.Refusal(Source, head));

        var leadfield = SphericalHead.Conductor(new()).Leadfield(places, cortex.Sources);
        NpyFile.Write<double>(_study.Folder["head/leadfield.npy"], leadfield.Values, [leadfield.Rows, leadfield.Columns]);
        Assert.Equal(_study.Run(KeepEyes, Source)[Score].Single(), _study.Run(KeepEyes, Source, head)[Score].Single(), 1e-6);
        Assert.DoesNotContain("sphere", _study.Notices);

        Points("cortex_vertices", "region", cortex.Sources.Select(at => 0.001 * at).Zip(cortex.Labels));
        Assert.Contains("no head in millimetres", _study.Refusal(Source, head));
    }

    [Fact]
    public void Settings_ThatCannotWork_AreRefused()
    {
        Assert.Contains("decimating to 20 Hz would alias", _study.Refusal("preprocess.band.high=12"));
        Assert.Contains("this study has no adapt.block '7'", _study.Refusal("adapt.block=7"));
        Assert.Contains("Sensor-Gen has nothing to learn from", _study.Refusal("adapt.strategy=Gen"));
        Assert.Contains("need two channels, and beside EEG and EOG it has target_x", _study.Refusal("ingest.keep=[target_x]"));
        Assert.Contains("sub-01 has no trials left in any block", _study.Refusal("preprocess.blocks={ other: 9 }"));
    }

    public void Dispose() => _study.Dispose();
}
