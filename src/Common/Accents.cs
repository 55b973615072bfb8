using System.Text;

namespace BciPipeline.Common;

/// <summary>Some systems store é as e and a combining mark. <see cref="string.Normalize()"/> needs ICU, which the tool does without.</summary>
public static class Accents
{
    private static readonly Dictionary<char, (string Plain, string Marked)> Letters = new()
    {
        ['\u0300'] = ("aeiouеи", "àèìòùѐѝ"),
        ['\u0301'] = ("aeiouyclnrszαεηιουωгк", "áéíóúýćĺńŕśźάέήίόύώѓќ"),
        ['\u0302'] = ("aeioucghjswy", "âêîôûĉĝĥĵŝŵŷ"),
        ['\u0303'] = ("anoiu", "ãñõĩũ"),
        ['\u0304'] = ("aeiou", "āēīōū"),
        ['\u0306'] = ("aegiouиу", "ăĕğĭŏŭйў"),
        ['\u0307'] = ("cegz", "ċėġż"),
        ['\u0308'] = ("aeiouyιυеі", "äëïöüÿϊϋёї"),
        ['\u030A'] = ("au", "åů"),
        ['\u030B'] = ("ou", "őű"),
        ['\u030C'] = ("cdelnrstz", "čďěľňřšťž"),
        ['\u0327'] = ("cgklnrst", "çģķļņŗşţ"),
        ['\u0328'] = ("aeiu", "ąęįų"),
    };

    /// <summary>Joins the lower-case letters of European alphabets with the marks that follow them.</summary>
    public static string Compose(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var composed = new StringBuilder(text.Length);
        foreach (var next in text)
        {
            if (composed.Length > 0 && Letters.TryGetValue(next, out var letters) && letters.Plain.IndexOf(composed[^1]) is >= 0 and var i)
            {
                composed[^1] = letters.Marked[i];
            }
            else
            {
                composed.Append(next);
            }
        }

        return composed.ToString();
    }
}
