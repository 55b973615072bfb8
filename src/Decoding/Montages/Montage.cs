using BciPipeline.Common;

namespace BciPipeline.Decoding.Montages;

/// <summary>Named channels with their places on the scalp.</summary>
public sealed class Montage(IReadOnlyList<string> names, IReadOnlyList<ScalpPosition> positions)
{
    private const int NeighbourCount = 4;

    /// <summary>Neighbours surround a channel when no wider angle than this lies between two of them.</summary>
    private const double WidestOpening = 150 * Math.PI / 180;

    public IReadOnlyList<string> Names => names;

    public IReadOnlyList<ScalpPosition> Positions => positions;

    /// <summary>Places channels by their names in the 10-05 system.</summary>
    /// <exception cref="InputException">A name is not of that system.</exception>
    public static Montage Standard(IReadOnlyList<string> names) =>
        new(names, [.. names.Select(name => TenFiveSystem.Find(name) ?? throw new InputException(
            $"The position of channel '{name}' is unknown: it is no electrode of the 10-05 system "
            + $"(the nearest name is '{Spelling.Nearest(name, TenFiveSystem.Names)}'). Rename the channel or leave it out."))]);

    /// <summary>
    /// The four nearest channels, in the montage's order. Any as near as the fourth counts too, which keeps left and right
    /// alike; none more than twice as far as the nearest does, so a channel at the rim may have fewer.
    /// </summary>
    public int[] Neighbours(int channel)
    {
        var others = Enumerable.Range(0, names.Count).Where(other => Distance(other) > 1e-6).ToArray();
        var nearest = others.Select(Distance).Order().Take(NeighbourCount).ToArray();
        return [.. others.Where(other => Distance(other) <= Math.Min(nearest[^1], 2 * nearest[0]) + 1e-9)];

        double Distance(int other) => positions[channel].AngleTo(positions[other]);
    }

    /// <summary>The neighbours of a channel that must have them on all sides, as a true Laplacian does.</summary>
    /// <exception cref="InputException">A side is open. The message names the electrode that would close it.</exception>
    public int[] Surrounding(int channel)
    {
        var neighbours = Neighbours(channel);
        var centre = positions[channel].Project();
        var bearings = neighbours.Select(other => Bearing(positions[other])).Order().ToArray();
        var (from, opening) = bearings
            .Select((bearing, i) => (bearing, (i + 1 < bearings.Length ? bearings[i + 1] : bearings[0] + Math.Tau) - bearing))
            .DefaultIfEmpty((0, Math.Tau))
            .MaxBy(gap => gap.Item2);
        if (opening <= WidestOpening)
        {
            return neighbours;
        }

        // One step of the 10-10 system into the opening, on the map.
        var (down, across) = Math.SinCos(from + (opening / 2));
        var (x, y) = (centre.X + (0.2 * across), centre.Y + (0.2 * down));
        var wanted = ScalpPosition.FromDegrees(90 * double.Hypot(x, y), 180 * double.Atan2Pi(x, y));
        var missing = TenFiveSystem.TenTenNames.Except(names).MinBy(name => TenFiveSystem.Find(name)!.Value.AngleTo(wanted));
        var present = neighbours.Length == 0 ? "none" : string.Join(", ", neighbours.Select(other => names[other]));
        throw new InputException(
            $"The Laplacian of {names[channel]} needs neighbours on all sides, but {missing} is missing (it has {present}). "
            + $"Include {missing} or an electrode near it, or choose another channel.");

        double Bearing(ScalpPosition other) => Math.Atan2(other.Project().Y - centre.Y, other.Project().X - centre.X);
    }
}
