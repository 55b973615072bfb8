using BciPipeline.Common;
using BciPipeline.Reports.Documents;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Cli.Publishing;

/// <summary>The report's figures as SVG files, for papers and slides.</summary>
internal static class FigureFolder
{
    /// <summary>Names the files of the last run, so that the next removes its stale figures and none of the user's.</summary>
    private const string Index = ".written";

    public static void Write(string folder, IReadOnlyList<Drawing> figures)
    {
        var (index, names) = (Path.Combine(folder, Index), figures.Select(FileName).ToList());
        foreach (var stale in File.Exists(index) ? File.ReadAllLines(index).Except(names) : [])
        {
            if (stale.EndsWith(".svg", StringComparison.Ordinal))
            {
                File.Delete(Path.Combine(folder, Path.GetFileName(stale)));
            }
        }

        AtomicFile.WriteText(index, string.Join('\n', names));
        foreach (var figure in figures)
        {
            AtomicFile.WriteText(Path.Combine(folder, FileName(figure)), figure.Svg);
        }
    }

    private static string FileName(Drawing figure) => TrackingKey.Part(figure.Name.Replace('/', '.')) + ".svg";
}
