using System.Globalization;
using BciPipeline.Common;

namespace BciPipeline.Datasets;

/// <summary>The names of tasks, which are the same in every dataset. A plain limb means imagined movement.</summary>
public static class Classes
{
    public const string LeftHand = "left_hand";
    public const string RightHand = "right_hand";
    public const string BothHands = "both_hands";
    public const string Feet = "feet";
    public const string Tongue = "tongue";
    public const string Rest = "rest";

    /// <summary>Following a moving target, as in continuous trajectory decoding.</summary>
    public const string Pursuit = "pursuit";

    /// <summary>Any imagined movement.</summary>
    public const string Imagery = "imagery";

    /// <summary>Any executed movement.</summary>
    public const string Movement = "movement";

    private const string ExecutedPrefix = "executed_";

    public static IReadOnlyList<string> Imagined { get; } = [LeftHand, RightHand, BothHands, Feet, Tongue];

    public static string Executed(string limb) => ExecutedPrefix + limb;

    /// <summary>The tasks that a class joins with <c>+</c>, as in <c>left_hand+right_hand</c>.</summary>
    public static string[] Parts(string name) => Array.ConvertAll(name.Split('+'), Normalise);

    /// <summary>
    /// Whether trials of <paramref name="task"/> belong to the class that a manifest calls <paramref name="name"/>.
    /// </summary>
    public static bool Includes(string name, string task) => Normalise(name) == task || Parts(name).Any(part => part == task || part switch
    {
        Imagery => Imagined.Contains(task),
        Movement => task.StartsWith(ExecutedPrefix, StringComparison.Ordinal),
        _ => false,
    });

    /// <summary>Whether two words differ only in punctuation or in full-width letters, as slips of the hand do.</summary>
    public static bool LookAlike(string name, string task)
    {
        static string Bare(string text) => string.Concat(text.ToLowerInvariant()
            .Select(character => character is >= '！' and <= '～' ? (char)(character - '！' + '!') : character)
            .Where(char.IsLetterOrDigit));
        return name.Any(char.IsLetter) && Bare(name) == Bare(task);
    }

    /// <summary>
    /// One spelling for <c>Left Hand</c>, <c>left-hand</c> and <c>left_hand</c>, and for <c>1.0</c> and <c>1</c>.
    /// </summary>
    public static string Normalise(string label) => Accents.Compose(label.Trim().ToLowerInvariant()).Replace(' ', '_') switch
    {
        [>= 'a' and <= 'z', ..] and var word => word.Replace('-', '_'),
        var code when code.Contains('.') && double.TryParse(code, NumberStyles.Float, null, out var number) =>
            number.ToString("R"),
        var other => other,
    };
}
