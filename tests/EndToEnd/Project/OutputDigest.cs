using System.Text.RegularExpressions;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Formats.Npy;

namespace BciPipeline.EndToEnd.Tests.Project;

/// <summary>What the artifacts of one kind hold, reduced to a number that the last digits of another processor do not move.</summary>
/// <param name="Versions">The sum of the code versions of the kind and of all that it is made from, which rises when any does.</param>
/// <param name="Magnitude">Over its files, the sum of the logarithms of their absolute values' sums, weighted by position so that order counts.</param>
internal sealed partial record OutputDigest(int Versions, double Magnitude)
{
    /// <summary>A change of a thousandth in any one file, be it large or small.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Files that hold measured times.</summary>
    private static readonly string[] Unrepeatable = ["timings", "latencies"];

    /// <summary>A digest for each stage and kind in a workspace.</summary>
    public static SortedDictionary<string, OutputDigest> OfEachKind(string workspace)
    {
        var artifacts = new ArtifactStore(workspace).All().ToDictionary(artifact => artifact.Id);
        return new(
            artifacts.Values.GroupBy(KindOf).ToDictionary(kind => kind.Key, kind => new OutputDigest(
                Lineage(kind).DistinctBy(KindOf).Sum(artifact => artifact.Record.Recipe.CodeVersion), kind.Sum(MagnitudeOf))),
            StringComparer.Ordinal);

        IEnumerable<Artifact> Lineage(IEnumerable<Artifact> own) => own.Any()
            ? own.Concat(Lineage([.. own.SelectMany(artifact => artifact.Record.Recipe.Inputs).Distinct().Select(id => artifacts[id])]))
            : [];
    }

    public bool HoldsTheSameAs(OutputDigest other) => Math.Abs(Magnitude - other.Magnitude) <= Tolerance;

    private static string KindOf(Artifact artifact) => $"{artifact.Record.Recipe.Stage} {artifact.Record.Recipe.Kind}";

    private static double MagnitudeOf(Artifact artifact) => artifact.Record.Files
        .Where(file => !Unrepeatable.Contains(Path.GetFileNameWithoutExtension(file.Name)))
        .Sum(file => Math.Log(1 + Values(artifact.PathOf(file.Name)).Select((value, i) => double.IsFinite(value) ? Math.Abs(value) * (1 + (i % 7)) : 0).Sum()));

    private static IEnumerable<double> Values(string path) => Path.GetExtension(path) switch
    {
        ".npy" => ArrayValues(path),

        // Figures count by their size, as all markup does: a rounded coordinate changes how the digits of a path parse.
        ".json" or ".csv" when Path.GetFileName(path) != "method-figures.json" =>
            Number().Matches(File.ReadAllText(path)).Select(match => double.Parse(match.Value)),
        _ => [new FileInfo(path).Length],
    };

    private static IEnumerable<double> ArrayValues(string path)
    {
        using var file = File.OpenRead(path);
        return NpyHeader.Read(file, path).DataType switch
        {
            "<f8" => NpyFile.Read<double>(path).Values,
            "<f4" => NpyFile.Read<float>(path).Values.Select(value => (double)value),
            "<i8" => NpyFile.Read<long>(path).Values.Select(value => (double)value),
            "<i4" => NpyFile.Read<int>(path).Values.Select(value => (double)value),
            "<i2" => NpyFile.Read<short>(path).Values.Select(value => (double)value),
            _ => File.ReadAllBytes(path).Skip((int)file.Position).Select(value => (double)value),
        };
    }

    // Digits inside a name or a hash are no number.
    [GeneratedRegex(@"(?<![\w""-])-?\d+(\.\d+)?([eE][-+]?\d+)?(?![\w""])")]
    private static partial Regex Number();
}
