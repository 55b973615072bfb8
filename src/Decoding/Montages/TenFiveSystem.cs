namespace BciPipeline.Decoding.Montages;

/// <summary>
/// The electrodes of the 10-05 system (Oostenveld and Praamstra 2001), which holds the 10-10 and 10-20 systems, on a sphere
/// whose equator runs through nasion, ears and inion. A step of 5% is 9°.
/// </summary>
public static class TenFiveSystem
{
    private const double Step = 9;

    /// <summary>
    /// The ring through Fpz, T7, Oz and T8, in steps from the vertex. A row has as many steps from midline to ring.
    /// </summary>
    private const int Ring = 8;

    /// <summary>From nasion to inion, a step apart.</summary>
    private static readonly string[] Rows =
        "N NFp Fp AFp AF AFF F FFC FC FCC C CCP CP CPP P PPO PO POO O OI I".Split(' ');

    private static readonly Dictionary<string, ScalpPosition> Positions = Construct();

    public static IReadOnlyCollection<string> Names => Positions.Keys;

    /// <summary>The names that the 10-10 system has too: whole columns of every second row.</summary>
    internal static IEnumerable<string> TenTenNames => Names.Where(name =>
        !name.EndsWith('h') && Array.IndexOf(Rows, name.TrimEnd([.. "0123456789z"]).Replace('T', 'C')) % 2 == 0);

    /// <summary>The position of an electrode, whatever the letter case, or null if the system has none of that name.</summary>
    public static ScalpPosition? Find(string name) => Positions.TryGetValue(name, out var position) ? position : null;

    private static Dictionary<string, ScalpPosition> Construct()
    {
        var positions = new Dictionary<string, ScalpPosition>(StringComparer.OrdinalIgnoreCase);
        for (var row = 0; row < Rows.Length; row++)
        {
            var (polar, azimuth) = (Math.Abs(row - 10) * Step, row < 10 ? 0 : 180);
            var midline = positions[Rows[row] + "z"] = ScalpPosition.FromDegrees(polar, azimuth);

            // The outer rows run along their circles of latitude, and end at Fp1, O1 and the like.
            var isOuter = polar >= Ring * Step;
            for (var column = 1; column <= (isOuter ? 2 : 10); column++)
            {
                var right = isOuter ? ScalpPosition.FromDegrees(polar, Math.Abs(azimuth - (column * Step)))
                    : column >= Ring ? ScalpPosition.FromDegrees(column * Step, row * Step)
                    : AlongRow(midline, ScalpPosition.FromDegrees(Ring * Step, row * Step), (double)column / Ring);

                // Columns run 2h, 2, 4h, 4 and so on; from 8h outwards the central rows lie over the temporal lobe.
                var prefix = column >= 7 ? Rows[row].Replace('C', 'T') : Rows[row];
                var (number, half) = (column + (column % 2), column % 2 == 1 ? "h" : "");
                positions[$"{prefix}{number - 1}{half}"] = right with { X = -right.X };
                positions[$"{prefix}{number}{half}"] = right;
            }
        }

        foreach (var (old, current) in new[] { ("T3", "T7"), ("T4", "T8"), ("T5", "P7"), ("T6", "P8") })
        {
            positions[old] = positions[current];
        }

        // The system gives no percentages for ear lobes and mastoids: they lie about 10% below T9 and TP9.
        (positions["A1"], positions["A2"]) = (ScalpPosition.FromDegrees(108, -90), ScalpPosition.FromDegrees(108, 90));
        (positions["M1"], positions["M2"]) = (ScalpPosition.FromDegrees(108, -108), ScalpPosition.FromDegrees(108, 108));
        return positions;
    }

    /// <summary>
    /// A fraction of the way from the midline to the row's right end, on the circle through both and the left end.
    /// </summary>
    private static ScalpPosition AlongRow(ScalpPosition midline, ScalpPosition end, double fraction)
    {
        // The chord between the ends lies a sagitta away from the midline point, in the direction of the circle's centre.
        var (towardsY, towardsZ) = (end.Y - midline.Y, end.Z - midline.Z);
        var sagitta = double.Hypot(towardsY, towardsZ);
        var radius = ((end.X * end.X) + (sagitta * sagitta)) / (2 * sagitta);
        var (sine, cosine) = Math.SinCos(fraction * Math.Atan2(end.X, radius - sagitta));
        var drop = radius * (1 - cosine) / sagitta;
        return new ScalpPosition(radius * sine, midline.Y + (drop * towardsY), midline.Z + (drop * towardsZ));
    }
}
