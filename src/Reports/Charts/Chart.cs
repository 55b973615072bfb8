namespace BciPipeline.Reports.Charts;

/// <summary>A picture of numbers. A value that is not finite is left out of it.</summary>
public abstract class Chart
{
    public string Title { get; init; } = "";

    private protected double TitleHeight => Title == "" ? 0 : 22;

    /// <summary>An SVG element that works inside HTML and as a file. Screen readers speak the description.</summary>
    public string ToSvg(string description)
    {
        var canvas = new Canvas();
        var (width, height) = Draw(canvas);
        return canvas.ToSvg(width, height, description);
    }

    /// <summary>Draws with the top left corner at the origin, and returns the size that it took, in pixels.</summary>
    internal abstract (double Width, double Height) Draw(Canvas canvas);

    private protected void DrawTitle(Canvas canvas, double centre, double room)
    {
        if (Title != "")
        {
            canvas.Text(centre, 11, Canvas.Shorten(Title, room), Anchor.Middle, " font-weight=\"600\"");
        }
    }
}
