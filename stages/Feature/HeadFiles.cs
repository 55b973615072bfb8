using BciPipeline.Common;
using BciPipeline.Decoding.Sources;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Tables;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Feature;

/// <summary>A head's folder: its sources with their regions, its electrodes, and three surfaces or a leadfield.</summary>
internal sealed class HeadFiles
{
    private const string CortexFile = "cortex_vertices.csv", LeadfieldFile = "leadfield.npy";

    private static readonly string[] SurfaceNames = ["scalp", "outer_skull", "inner_skull"];

    private readonly string _folder, _electrodes;

    /// <exception cref="InputException">The folder or one of its files is missing.</exception>
    public HeadFiles(string folder)
    {
        _folder = Directory.Exists(folder) ? folder : throw new InputException($"{folder}: feature.head names no folder.");
        _electrodes = Directory.GetFiles(folder, "electrodes*.csv").Order(StringComparer.Ordinal).FirstOrDefault()
            ?? PathOf("electrodes.csv");
        HasLeadfield = File.Exists(PathOf(LeadfieldFile));
        string[] conductor = HasLeadfield
            ? [LeadfieldFile]
            : [.. SurfaceNames.SelectMany(name => new[] { $"{name}_vertices.csv", $"{name}_faces.csv" })];
        string[] paths = [CortexPath, _electrodes, .. conductor.Select(PathOf)];
        if (paths.Where(path => !File.Exists(path)).Select(Path.GetFileName).ToList() is [_, ..] missing)
        {
            throw new InputException($"{folder} lacks {string.Join(", ", missing)}. A head is its sources and electrodes, "
                + $"with three surfaces or {LeadfieldFile}; docs/trajectory.md describes the files.");
        }

        Fingerprint = Engine.Artifacts.Fingerprint.OfText(string.Join(' ', paths.Select(Engine.Artifacts.Fingerprint.OfFile)));
    }

    public bool HasLeadfield { get; }

    public string Fingerprint { get; }

    public string CortexPath => PathOf(CortexFile);

    public Cortex ReadCortex()
    {
        var table = Table.Read(CortexPath, "x_mm", "x");
        var cortex = new Cortex(Places(table), table.Texts(table.Find("region", "roi28") ?? "region"));
        return cortex.Regions.Count > 0
            ? cortex
            : throw new FileFormatException(CortexPath, "no source has a region. Fill that column.");
    }

    public Func<string, Point?> ReadElectrodes()
    {
        var places = Electrodes.Read(_electrodes);
        RequireMillimetres(_electrodes, places.Values);
        return name => places.TryGetValue(name, out var place) ? place : null;
    }

    /// <summary>From the outermost in.</summary>
    public Mesh[] ReadSurfaces() => Array.ConvertAll(SurfaceNames, name =>
    {
        var table = Table.Read(PathOf($"{name}_faces.csv"), "v0");
        var corners = Enumerable.Range(0, 3).Select(corner => table.Numbers($"v{corner}")).ToList();
        var faces = Enumerable.Range(0, table.RowCount).Select(row => corners
            .Select(column => double.IsInteger(column[row])
                ? (int)column[row]
                : throw table.Error(row, "a face needs three whole numbers."))
            .ToArray());
        return new Mesh(table.Path, Places(Table.Read(PathOf($"{name}_vertices.csv"), "x_mm", "x")), [.. faces]);
    });

    /// <summary>
    /// The rows of <paramref name="channels"/>. The file has a row for each electrode of the table, in its order.
    /// </summary>
    public Matrix ReadLeadfield(IReadOnlyList<string> channels, int sources)
    {
        var (path, electrodes) = (PathOf(LeadfieldFile), Electrodes.Read(_electrodes));
        var leadfield = ReadMatrix(path);
        if (leadfield.Rows != electrodes.Count || leadfield.Columns != 3 * sources
            || !Array.TrueForAll(leadfield.Values, double.IsFinite))
        {
            throw new FileFormatException(
                path, $"it is {leadfield.Rows} × {leadfield.Columns}, and must hold finite numbers in a row for "
                + $"each of the {electrodes.Count} electrodes and three columns for each of the {sources} sources.");
        }

        return channels.FirstOrDefault(name => !electrodes.ContainsKey(name)) is { } unknown
            ? throw new FileFormatException(_electrodes, $"it has no electrode '{unknown}'. Add it here and to {LeadfieldFile}, "
                + "or leave it out of preprocess.channels.")
            : leadfield.SelectRows([.. channels.Select(electrodes.IndexOf)]);
    }

    private static Matrix ReadMatrix(string path)
    {
        using var file = ArrayFile.Open(path);
        var array = file.Get<NumberArray>(file.Names[0]);
        return array.Shape is not [var rows, var columns]
            ? throw new FileFormatException(path, $"it is {array}, not a matrix.")
            : array.IsRowMajor ? new(rows, columns, array.ToDoubles())
            : new Matrix(columns, rows, array.ToDoubles()).Transposed();
    }

    private static Point[] Places(Table table)
    {
        var places = Electrodes.Points(table);
        if (Array.FindIndex(places, place => !double.IsFinite(place.Length)) is >= 0 and var row)
        {
            throw table.Error(row, "a coordinate is missing.");
        }

        RequireMillimetres(table.Path, places);
        return places;
    }

    private static void RequireMillimetres(string path, IReadOnlyCollection<Point> places)
    {
        var centre = places.Count > 0 ? Point.Mean(places) : throw new FileFormatException(path, "it has no rows.");
        if (places.Max(place => (place - centre).Length) is (< 20 or > 300) and var radius)
        {
            throw new FileFormatException(
                path, $"its points reach {radius:G3} from their centre, which is no head in millimetres. Convert them.");
        }
    }

    private string PathOf(string name) => Path.Combine(_folder, name);
}
