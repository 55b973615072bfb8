using System.Text.RegularExpressions;
using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Datasets.Guessing;
using BciPipeline.Datasets.Layouts.Own;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Cli.Data;

/// <summary>
/// The text of a first study for a folder: alignment against none, with a window and budgets that the data allow.
/// </summary>
/// <param name="files">Those that could be read; none if the description does not yet suffice.</param>
internal sealed class FirstManifest(string path, FileDescription description, IReadOnlyList<FileInventory> files)
{
    private readonly List<RunInventory> _runs = [.. files.SelectMany(file => file.Runs)];

    private Dictionary<string, int> Counts => field ??= _runs.SelectMany(run => run.Cues).CountBy(cue => cue.Task).ToDictionary();

    private string[] Chosen =>
        field ??= ClassGuess.Of(Counts) is var (first, second) ? [first, second] : [Classes.LeftHand, Classes.RightHand];

    /// <summary>The subjects who lack a class or have a file that cannot be read, unless that is all of them.</summary>
    public List<string> Excluded => field ??= OddSubjects();

    public string ToYaml(string name)
    {
        var subjects = files.Where(file => !Excluded.Contains(file.File.Subject)).GroupBy(file => file.File.Subject)
            .Select(own => own.SelectMany(file => file.Runs).Sum(run => run.Cues.Count(cue => Chosen.Contains(cue.Task)))).ToList();
        var budgets = ((int[])[0, 4, 8, 16]).Where(budget => budget <= Math.Max(4, subjects.DefaultIfEmpty(40).Min() / 2));
        var (isAlone, window) = (subjects.Count == 1, WindowEnd());
        return $$"""
            # Guessed by `bci-pipeline init`: check the classes and the window. `bci-pipeline list settings` explains every key.
            name: {{Text(name)}}
            seed: 0

            ingest:
            {{string.Join('\n', Ingest().Select(line => $"  {line}"))}}

            preprocess:
              band: { low: 8, high: {{Math.Min(30, Math.Floor(0.45 * _runs.Select(run => run.Rate).DefaultIfEmpty(100).Min()))}} }
              window: { start: {{(window < 2 ? 0 : 0.5)}}, end: {{window}} }

            align:
              method: [none, EA]

            train:
              split: {{(isAlone ? "within-subject" : "leave-one-subject-out")}}
              spatial: {{(isAlone ? "CSP" : "[CSP, CCSP]")}}
              classifier: {{(isAlone ? "LDA" : "[LDA, CLDA]")}}

            adapt:
              access: transductive
              labelled: [{{string.Join(", ", budgets.Skip(isAlone ? 1 : 0))}}]
              repeats: 30

            evaluate:
              baseline: CSP-LDA

            """;
    }

    private static string Text(string text) =>
        Regex.IsMatch(text, @"^(?!(?i:null)$)[\w./][\w./-]*\z") ? text : Quoting.Quote(text);

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items.Select(Text))}]";

    private List<string> OddSubjects()
    {
        var subjects = files.GroupBy(file => file.File.Subject).ToList();
        var odd = subjects.FindAll(own => own.Any(file => file.Error is not null)
            || Chosen.Except(own.SelectMany(file => file.Runs).SelectMany(run => run.Cues).Select(cue => cue.Task)).Any());
        return odd.Count < subjects.Count ? odd.ConvertAll(own => own.Key) : [];
    }

    private IEnumerable<string> Ingest()
    {
        var variables = description.Variables;
        (string Key, string? Value)[] entries =
        [
            ("path", path),
            ("pattern", description.Pattern),
            ("event-file.pattern", description.EventPattern),
            ("variables.signal", variables.Signal),
            ("variables.rate", variables.Rate),
            ("variables.channel-names", variables.ChannelNames),
            ("variables.onsets", variables.Onsets),
            ("variables.labels", variables.Labels),
            ("variables.markers", variables.Markers),
        ];
        var events = Counts.OrderBy(entry => entry.Key, NaturalOrder.Instance).Take(30)
            .Select(entry => $"{Text(entry.Key)} ({entry.Value})");
        string?[] rest =
        [
            description.Rate is { } rate ? $"rate: {rate}" : null,
            description.Axes.Count > 0 ? $"axes: {List(description.Axes.Select(axis => $"{axis}".ToLowerInvariant()))}" : null,
            Excluded.Count > 0 ? $"exclude: {List(Excluded)}" : null,
            Counts.Count > 0 ? $"# The events, with their counts: {string.Join(", ", events)}" : null,
            $"classes: {List(Chosen)}",
        ];
        var given = entries.Where(entry => entry.Value is not null).Select(entry => $"{entry.Key}: {Text(entry.Value!)}");
        return given.Concat(rest.OfType<string>());
    }

    /// <summary>3.5 s, unless trials usually follow each other sooner, as short cut ones do.</summary>
    private double WindowEnd()
    {
        var gaps = _runs.Select(run => run.Cues.Where(cue => Chosen.Contains(cue.Task)).ToList())
            .SelectMany(cues => cues.Zip(cues.Skip(1), (cue, next) => next.Onset - cue.Onset)).Order().ToList();
        return Math.Clamp(Math.Floor((10 * gaps.Skip(gaps.Count / 2).FirstOrDefault(3.5)) + 1e-6) / 10, 0.1, 3.5);
    }
}
