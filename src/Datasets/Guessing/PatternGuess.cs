using System.Text.RegularExpressions;
using BciPipeline.Common;

namespace BciPipeline.Datasets.Guessing;

/// <summary>Guesses <c>ingest.pattern</c> from the parts in which the recordings' paths differ.</summary>
public static class PatternGuess
{
    private static readonly string[][] Extensions = [[".EDF", ".BDF", ".GDF", ".SET", ".VHDR"], [".MAT", ".NPZ", ".NPY"]];

    private static readonly (string Placeholder, string[] Words)[] Hints =
    [
        ("{session}", ["SES", "SESS", "SESSION", "DAY", "VISIT"]),
        ("{run}", ["R", "RUN", "BLOCK"]),
        ("{subject}", ["SUB", "SUBJ", "SUBJECT", "PARTICIPANT", "USER"]),
    ];

    /// <summary>The files of the commonest kind of recording, or failing those, of arrays.</summary>
    public static List<string> Recordings(DataFolder folder)
    {
        var kinds = folder.Files.GroupBy(path => Path.GetExtension(path).ToUpperInvariant())
            .OrderByDescending(kind => kind.Count()).ToList();
        var commonest = Extensions.Select(known => kinds.Find(kind => known.Contains(kind.Key)))
            .FirstOrDefault(kind => kind is not null);
        return commonest?.ToList()
            ?? throw new InputException($"{folder.Root} holds no EDF, BDF, GDF, BrainVision, EEGLAB, MATLAB or NumPy files.");
    }

    /// <param name="paths">From the dataset's folder, all with one extension.</param>
    public static string Of(IReadOnlyList<string> paths)
    {
        var extension = Path.GetExtension(paths[0]);
        var split = paths
            .Select(path => Regex.Matches(path[..^extension.Length], @"\p{L}*\d+|\p{L}+|.").Select(word => word.Value).ToArray()).ToList();
        var columns = split[0].Select((_, i) => split.ConvertAll(words => words.ElementAtOrDefault(i) ?? "")).ToList();
        bool Varies(int column) => columns[column].Distinct().Count() > 1;
        var varying = Enumerable.Range(0, columns.Count).Where(Varies).ToList();
        if (varying.Count == 0 || split.Exists(words => words.Length != columns.Count)
            || varying.Exists(i => !columns[i].TrueForAll(word => char.IsLetterOrDigit(word[0]))))
        {
            return paths.All(path => path.Contains('/')) ? $"{{subject}}/**/*{extension}" : $"{{subject}}{extension}";
        }

        // A part that only repeats an earlier one, as S01 does in S01/S01R04, gets no role of its own.
        int FirstAlike(int column) => varying.Find(other => columns[other].SequenceEqual(columns[column]));
        var roles = Roles(columns, [.. varying.Where(column => FirstAlike(column) == column)]);
        if (!roles.ContainsValue("{subject}"))
        {
            // All are one subject's, who is then named by the first part.
            roles[0] = "{subject}";
        }

        return string.Concat(columns.Select((words, i) => roles.GetValueOrDefault(Varies(i) ? FirstAlike(i) : i) switch
        {
            null => Varies(i) ? "*" : words[0],
            "{subject}" => "{subject}",
            var placeholder => Prefix(words) + placeholder,
        })) + extension;
    }

    /// <summary>The letters before the number, if all words have the same.</summary>
    private static string Prefix(List<string> words) =>
        words.Select(word => string.Concat(word.TakeWhile(char.IsLetter))).Distinct().ToList() is [var only] ? only : "";

    /// <summary>
    /// By the word before a number, as in <c>run3</c> or <c>ses-2</c>; and else subject, session and run in that order.
    /// </summary>
    private static Dictionary<int, string> Roles(List<List<string>> columns, List<int> varying)
    {
        var roles = new Dictionary<int, string>();
        foreach (var column in varying)
        {
            var word = Prefix(columns[column]) is [_, ..] prefix ? prefix : column >= 2 ? columns[column - 2][0] : "";
            if (Array.Find(Hints, hint => hint.Words.Contains(word.ToUpperInvariant())).Placeholder is { } role
                && !roles.ContainsValue(role))
            {
                roles[column] = role;
            }
        }

        var open = new Queue<int>(varying.Except(roles.Keys));
        foreach (var role in ((string[])["{subject}", "{session}", "{run}"]).Except(roles.Values).ToList())
        {
            var isLeftForRun = role == "{session}" && open.Count == 1 && !roles.ContainsValue("{run}");
            if (!isLeftForRun && open.TryDequeue(out var column))
            {
                roles[column] = role;
            }
        }

        return roles;
    }
}
