using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;

namespace BciPipeline.Stages.Studies;

/// <summary>Turns the points of a manifest's grid into methods with distinct names.</summary>
internal static class MethodGrid
{
    public static List<(IMethodFamily Family, Method Method)> Define(Manifest manifest, IReadOnlyList<IMethodFamily> families)
    {
        List<(IMethodFamily Family, Method Method)> defined = [];
        foreach (var point in manifest.Points)
        {
            var family = FamilyOf(point, families);
            if (family.Define(point) is { } method)
            {
                defined.Add((family, method));
            }
        }

        defined = [.. defined.DistinctBy(each => (each.Method.Name, each.Method.Access, each.Method.Settings.ToJson()))];
        var namesakes = defined.Select(each => each.Method).ToLookup(method => (method.Name, method.Access));
        return defined.Count > 0
            ? [.. defined.Select(each => (each.Family, Distinguish(each.Method, [.. namesakes[(each.Method.Name, each.Method.Access)]])))]
            : throw new InputException(
                $"{manifest.Path}: none of its methods can exist without labelled target trials. Add a budget above 0 to adapt.labelled.");
    }

    /// <summary>Keeps the methods with the given names; a name without brackets stands for all its variants.</summary>
    public static List<(IMethodFamily Family, Method Method)> Pick(
        List<(IMethodFamily Family, Method Method)> defined, IReadOnlyList<string> names)
    {
        if (names.FirstOrDefault(name => !defined.Exists(each => IsCalled(each.Method, name))) is { } unknown)
        {
            var known = defined.Select(each => each.Method.Name).Distinct().ToList();
            throw new InputException($"--methods: the study has no '{unknown}' with these settings. "
                + $"Did you mean '{Spelling.Nearest(unknown, known)}'? It has {string.Join(", ", known)}.");
        }

        return names.Count == 0 ? defined : defined.FindAll(each => names.Any(name => IsCalled(each.Method, name)));
    }

    /// <summary>Points out keys that were given although no method reads them.</summary>
    public static void NoticeIdleKeys(WorkGraph graph, Manifest manifest, IEnumerable<Method> methods)
    {
        var read = methods.SelectMany(method => method.Settings.Entries).Select(entry => entry.Key).ToHashSet();
        foreach (var setting in Families.Settings.Where(setting => !setting.StudyWide && setting != StudySettings.Seed))
        {
            if (!read.Contains(setting.Key) && manifest.Points.Any(point => point.IsGiven(setting)))
            {
                graph.Notice("this key has no effect on the study's methods.", setting.Key);
            }
        }
    }

    private static IMethodFamily FamilyOf(Settings point, IReadOnlyList<IMethodFamily> families) =>
        families.Where(family => point.IsGiven(family.Selector)).ToList() switch
        {
            [var one] => one,
            [] => throw point.Error(
                families[0].Selector, $"no method is chosen. Give one of {string.Join(", ", families.Select(family => family.Selector))}."),
            [var first, var second, ..] => throw point.Error(
                second.Selector,
                $"{first.Selector} and {second.Selector} each choose a method. Set one to null, or list them apart under 'methods'."),
        };

    private static Method Distinguish(Method method, IReadOnlyList<Method> namesakes)
    {
        if (namesakes.Count == 1)
        {
            return method;
        }

        // No commas, which part the names given to --methods.
        var axes = method.Settings.Entries
            .Where(entry => !namesakes.All(other => other.Settings.Entries.Contains(entry)))
            .Select(entry => $"{entry.Key[(entry.Key.IndexOf('.') + 1)..]}={entry.Value.Replace("\"", "").Trim('[', ']').Replace(", ", "+").Replace(',', ';')}")
            .ToList();
        return axes.Count == 0 ? method : method with { Name = $"{method.Name}[{string.Join(' ', axes)}]" };
    }

    private static bool IsCalled(Method method, string name) =>
        method.Name.Equals(name, StringComparison.OrdinalIgnoreCase) || method.Name.StartsWith(name + "[", StringComparison.OrdinalIgnoreCase);
}
