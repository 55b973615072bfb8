using System.Text.RegularExpressions;
using System.Xml.Linq;
using BciPipeline.Reports.Charts;

namespace BciPipeline.Reports.Tests;

public partial class ChartTests
{
    private const string Hostile = "</svg><script>\"x\" & 'y'\u0001";

    public static TheoryData<double[]> AwkwardValues => new(
        [[], [0, 0, 0], [double.NaN, double.NaN], [1, double.PositiveInfinity, 2], [1e-12, 3e-12], [-1e15, 1e15], [0.5]]);

    [Theory]
    [MemberData(nameof(AwkwardValues))]
    public void EveryChart_IsWellFormedAndFinite_WhateverItIsGiven(double[] values)
    {
        var axis = new Axis(Hostile) { Guides = [new(0, Hostile)] };
        var colours = ColourBar.Diverging(axis, values);
        var points = values.Select((value, i) => new ScalpPoint(i / 4.0, 0, value)).ToArray();
        var chart = new Panels(
        [
            new XyChart(axis, axis, [new(Hostile, values, values) { Band = (values, values) }]) { Title = Hostile },
            new IntervalChart(axis, [.. values.Select(value => new Interval(Hostile, value, value, value) { Points = values })]),
            new HeatMap([Hostile], [.. values.Select(_ => Hostile)], [values], colours),
            new ScalpMap(points, colours) { Title = Hostile },
        ])
        { Key = colours };

        var svg = XElement.Parse(chart.ToSvg(Hostile));

        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");
        Assert.Contains(svg.Descendants(), element => element.Value == Hostile.Replace('\u0001', '\uFFFD'));
        Assert.DoesNotMatch("NaN|Infinity|∞", svg.ToString());
    }

    [Fact]
    public void XyChart_PutsAPoint_WhereItsAxisLabelsSay()
    {
        var series = new Series("", [0, 10, 20], [0.5, 0.6, 0.9]);
        var svg = XElement.Parse(new XyChart(new("x"), new("y") { Factor = 100 }, [series]).ToSvg(""));

        var line = Numbers(Named(svg, "path").Single(path => path.Attribute("stroke-linejoin") is not null));

        Assert.Equal((double)Named(svg, "text").Single(text => text.Value == "10").Attribute("x")!, line[2], tolerance: 0.11);
        Assert.Equal((double)Named(svg, "text").Single(text => text.Value == "60").Attribute("y")! - 4, line[3], tolerance: 0.11);
    }

    [Fact]
    public void Series_CanBeToldApart_WithoutTheirColours()
    {
        var series = Enumerable.Range(0, 27).Select(_ => new Series("same", [0, 1], [0, 1]));
        var svg = XElement.Parse(new XyChart(new("x"), new("y"), [.. series]) { HasLegend = false }.ToSvg(""));

        var looks = Named(svg, "title").Select(title => title.ElementsAfterSelf().ToList())
            .Select(paths => $"{paths[0].Attribute("stroke-dasharray")} {paths[1].Attribute("d")}");

        Assert.Equal(27, looks.Distinct().Count());
    }

    [Fact]
    public void ScalpMap_ColoursTheSide_ThatHoldsTheHighValues()
    {
        // The value rises towards the right ear and the nose, which are right and up in the picture.
        var points = Enumerable.Range(0, 24)
            .Select(i => (X: Math.Cos(i * 2.4) * Math.Sqrt(i / 27.0), Y: Math.Sin(i * 2.4) * Math.Sqrt(i / 27.0)))
            .Select(place => new ScalpPoint(place.X, place.Y, place.X + place.Y))
            .ToArray();
        var svg = XElement.Parse(new ScalpMap(points, ColourBar.Diverging(new(""), [1])) { Size = 200 }.ToSvg(""));

        var highest = Outlines(svg)[^2];

        // The top fifteenth of the scale begins at x + y = 13/15, and the head's radius is 86 pixels.
        Assert.Equal(13 / 15.0 * 86, highest.Min(point => point[0] - 100 + (100 - point[1])), tolerance: 3);
    }

    [Fact]
    public void ScalpMap_IsBlank_FarFromEveryElectrode()
    {
        ScalpPoint[] points = [new(-0.1, 0, -1), new(0.1, 0, 1)];
        var svg = XElement.Parse(new ScalpMap(points, ColourBar.Diverging(new(""), [1])) { Size = 200 }.ToSvg(""));

        var edge = Outlines(svg)[^1].Min(point => double.Hypot(point[0] - 108.6, point[1] - 100));

        Assert.Equal(0.32 * 86, edge, tolerance: 1);
    }

    [Fact]
    public void ScalpMap_ShowsNoValue_BeyondThoseGiven()
    {
        ScalpPoint[] points = [new(-0.1, 0, -1), new(0.1, 0, 0)];
        var svg = XElement.Parse(new ScalpMap(points, ColourBar.Diverging(new(""), [1])).ToSvg(""));

        // Zero lies in the eighth of fifteen levels, whose contour is the seventh.
        Assert.All(Outlines(svg)[7..^1], Assert.Empty);
    }

    /// <summary>The points of each of a scalp map's contours. The last is that of the blank part.</summary>
    private static List<double[][]> Outlines(XElement svg) =>
        [.. Named(svg, "path").Where(path => path.Attribute("fill-rule") is not null).Select(
            path => Numbers(path).Chunk(2).ToArray())];

    private static IEnumerable<XElement> Named(XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    private static double[] Numbers(XElement path) =>
        [.. Number().Matches((string)path.Attribute("d")!).Select(match => double.Parse(match.Value))];

    [GeneratedRegex(@"-?[\d.]+")]
    private static partial Regex Number();
}
