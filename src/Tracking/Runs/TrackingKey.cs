using System.Text;

namespace BciPipeline.Tracking.Runs;

/// <summary>Makes any text fit for a key or an artifact's path, on MLflow 2 and 3 and in any file system.</summary>
public static class TrackingKey
{
    /// <summary>With this, two long parts and a few short ones stay within MLflow's 250 characters.</summary>
    private const int MostBytes = 100;

    /// <summary>
    /// Keeps letters and digits of any script, and inner spaces, dots, hyphens and underscores. Any other character becomes
    /// <c>_x2B_</c> (for +), so that different names stay different. A very long name is cut and ends in a hash of the whole.
    /// </summary>
    public static string Part(string text) => Spell(text, Rune.IsLetterOrDigit);

    /// <summary>As <see cref="Part"/>, in ASCII: MLflow's server puts a file's name into a header, and fails to serve any other.</summary>
    public static string FileName(string text) => Spell(text, rune => rune.IsAscii && Rune.IsLetterOrDigit(rune));

    private static string Spell(string text, Func<Rune, bool> isKept)
    {
        var part = new StringBuilder(text.Length);
        var (index, bytes) = (0, 0);
        foreach (var rune in text.EnumerateRunes())
        {
            var inner = index > 0 && index < text.Length - 1;
            var kept = isKept(rune) || rune.Value is '-' or '_' || (inner && rune.Value is ' ' or '.');
            var piece = kept ? rune.ToString() : $"_x{rune.Value:X2}_";
            index += rune.Utf16SequenceLength;
            bytes += Encoding.UTF8.GetByteCount(piece);
            if (bytes > MostBytes)
            {
                return $"{part}_{(uint)Hash(text):x8}";
            }

            part.Append(piece);
        }

        return text == "" ? "_" : part.ToString();
    }

    /// <summary>FNV-1a, which unlike <see cref="string.GetHashCode()"/> is the same in every process.</summary>
    internal static ulong Hash(string text)
    {
        var hash = 14695981039346656037;
        foreach (var c in text)
        {
            hash = (hash ^ c) * 1099511628211;
        }

        return hash;
    }
}
