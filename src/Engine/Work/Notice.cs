using BciPipeline.Common;

namespace BciPipeline.Engine.Work;

/// <summary>Something odd that did not stop the study.</summary>
/// <param name="About">The subject, fold or file; empty for the whole study.</param>
public sealed record Notice(string Text, string About)
{
    private const int NamesShown = 8;

    /// <summary>One line for each distinct text, naming what it is about.</summary>
    public static IReadOnlyList<string> Summarise(IEnumerable<Notice> notices) =>
    [
        .. notices.GroupBy(notice => notice.Text, notice => notice.About).Select(group =>
        {
            var names = group.Where(name => name != "").Distinct().Order(NaturalOrder.Instance).ToList();
            var rest = names.Count > NamesShown ? $" and {names.Count - NamesShown} more" : "";
            return names.Count == 0 ? group.Key : $"{string.Join(", ", names.Take(NamesShown))}{rest}: {group.Key}";
        }),
    ];
}
