using System.Globalization;

namespace BciPipeline.Formats.Tables;

/// <summary>Reads numbers whose decimal mark is a point or a comma. The whole column decides which, never one cell.</summary>
internal static class NumberColumn
{
    /// <param name="commaIsUsual">Whether the table's delimiter suggests decimal commas.</param>
    /// <param name="error">Makes the error for a row.</param>
    public static double[] Parse(string[] cells, bool commaIsUsual, Func<int, string, Exception> error)
    {
        var texts = Array.ConvertAll(cells, cell => cell.Replace('−', '-'));
        var marks = texts.Select(CertainMark).OfType<char>().Distinct().ToList();
        var withComma = Array.FindIndex(texts, text => text.Contains(','));
        var withPoint = Array.FindIndex(texts, text => text.Contains('.'));
        var mark = marks switch
        {
            [var certain] => certain,
            [] when withComma < 0 => '.',
            [] when withPoint < 0 && commaIsUsual => ',',
            [] => throw error(withComma, $"'{cells[withComma]}' could have a decimal comma or a thousands separator. "
                + "Write it with a point only."),
            _ => throw error(withComma, $"'{cells[withComma]}' has a comma, while other rows have a decimal point. "
                + "Use one of them throughout."),
        };
        return [.. texts.Select((text, row) =>
            text == "" ? double.NaN : Parse(text, mark) ?? throw error(row, $"'{cells[row]}' is not a number."))];
    }

    private static double? Parse(string text, char mark)
    {
        // Separators count only where they part groups of three digits.
        var parts = text.Split(mark, 2);
        var groups = parts[0].Split(mark == '.' ? ',' : '.', ' ', '\'', '\u00A0', '\u202F');
        var plain = string.Concat(groups) + (parts.Length > 1 ? $".{parts[1]}" : "");
        return groups.Skip(1).All(group => group.Length == 3)
            && double.TryParse(plain, NumberStyles.Float, null, out var value) && double.IsFinite(value)
            ? value
            : null;
    }

    /// <summary>The decimal mark, if the text leaves no doubt. "1,234" and "1.234" do.</summary>
    private static char? CertainMark(string text)
    {
        var digits = text.TrimStart('+', '-');
        var last = digits.LastIndexOfAny(['.', ',']);
        if (last < 0 || digits.Any(character => char.IsLetter(character) && character is not ('e' or 'E')))
        {
            return null;
        }

        var (mark, other) = digits[last] == '.' ? ('.', ',') : (',', '.');
        return digits.Count(mark) > 1 ? other
            : digits.Contains(other) || digits.Length - last != 4 || last is 0 or > 3 || digits[0] == '0' ? mark
            : null;
    }
}
