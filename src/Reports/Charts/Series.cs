using System.Text;

namespace BciPipeline.Reports.Charts;

public enum Marks
{
    /// <summary>A line, with markers if it has few points.</summary>
    Line,
    Points,
    LineAlone,
}

/// <summary>A line or a cloud of points. One without a name stays out of the legend.</summary>
public sealed record Series(string Name, double[] X, double[] Y)
{
    /// <summary>The <see cref="Colour"/> of text, for a line that stands for all colours.</summary>
    public const int Ink = 6;

    private const int MarkedUpTo = 25;

    public Marks Marks { get; init; }

    /// <summary>The lower and upper edge of a band around the line.</summary>
    public (double[] Low, double[] High)? Band { get; init; }

    /// <summary>Which colour and marker, counted from 0. By default the series' place in its chart decides.</summary>
    public int? Colour { get; init; }

    /// <summary>Which line pattern, counted from 0 for solid.</summary>
    public int? Dash { get; init; }

    internal Series Styled(int place) => this with { Colour = Colour ?? place, Dash = Dash ?? place / Palette.Size };

    internal void DrawBand(Canvas canvas, Scale x, Scale y)
    {
        if (Band is not var (low, high))
        {
            return;
        }

        var (forth, back) = (new StringBuilder(), new StringBuilder());
        for (var i = 0; i < X.Length; i++)
        {
            if (double.IsFinite(X[i] + low[i] + high[i]))
            {
                forth.Append($"{Canvas.R(x[X[i]])} {Canvas.R(y[high[i]])} ");
                back.Insert(0, $"{Canvas.R(x[X[i]])} {Canvas.R(y[low[i]])} ");
            }
        }

        if (forth.Length > 0)
        {
            canvas.Path($"M{forth}{back}z", $" fill=\"{Palette.Colour(Colour ?? 0)}\" opacity=\"0.13\"");
        }
    }

    internal void Draw(Canvas canvas, Scale x, Scale y)
    {
        var (line, markers, joined) = (new StringBuilder(), new StringBuilder(), false);
        for (var i = 0; i < X.Length; i++)
        {
            var present = double.IsFinite(X[i] + Y[i]);
            if (present && Marks != Marks.Points)
            {
                line.Append($"{(joined ? ' ' : 'M')}{Canvas.R(x[X[i]])} {Canvas.R(y[Y[i]])}");
            }

            if (present && HasMarkers)
            {
                markers.Append(Palette.Marker(Colour ?? 0, x[X[i]], y[Y[i]]));
            }

            joined = present;
        }

        Draw(canvas, line.ToString(), markers.ToString());
    }

    /// <summary>Draws the sample of the series that a legend shows, 30 pixels wide.</summary>
    internal void DrawKey(Canvas canvas, double x, double y) => Draw(
        canvas,
        Marks != Marks.Points ? $"M{Canvas.R(x)} {Canvas.R(y)}h30" : "",
        HasMarkers ? Palette.Marker(Colour ?? 0, x + 15, y) : "");

    private bool HasMarkers => Marks == Marks.Points || (Marks == Marks.Line && X.Length <= MarkedUpTo);

    private void Draw(Canvas canvas, string line, string markers)
    {
        var colour = Palette.Colour(Colour ?? 0);
        canvas.Begin("", Name);
        canvas.Path(
            line, $" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.7\" stroke-linejoin=\"round\"{Palette.Dash(Dash ?? 0)}");
        canvas.Path(markers, $" fill=\"{colour}\"{(Marks == Marks.Points ? " opacity=\"0.75\"" : "")}");
        canvas.End();
    }
}
