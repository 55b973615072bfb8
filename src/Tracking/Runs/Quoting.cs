using System.Text;

namespace BciPipeline.Tracking.Runs;

public static class Quoting
{
    /// <summary>
    /// A quoted string that JSON and YAML both read back as it was. A JSON encoder's would not do: it escapes each half of
    /// a surrogate pair, which YAML does not join again.
    /// </summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var c in text)
        {
            _ = c switch
            {
                '"' or '\\' => quoted.Append('\\').Append(c),
                < ' ' or (>= '\u007F' and <= '\u009F') or '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE' =>
                    quoted.Append($"\\u{(int)c:x4}"),
                _ => quoted.Append(c),
            };
        }

        return quoted.Append('"').ToString();
    }
}
