using System.CommandLine;
using BciPipeline.Cli.Artifacts;
using BciPipeline.Common;
using BciPipeline.Datasets.Versioning;

namespace BciPipeline.Cli.Data;

/// <summary><c>data add|status|checkout|push|pull</c>.</summary>
internal static class VersionCommands
{
    private static readonly Argument<string[]> Targets =
        new("TARGET") { Description = "Pointers, or the data that they pin; by default, all pointers under this folder." };

    private static readonly Option<bool> Force = new("--force")
    {
        Description = "Discards changed and added files that are not in the cache.",
    };

    private static readonly Option<string> Remote =
        new("--remote") { HelpName = "NAME|DIR", Description = "A remote of .dvc/config, or a folder; by default, core.remote." };

    private static DvcProject Project => field ??= new(".");

    private static DataVersions Versions => new(Project, Shell.Cancellation);

    public static IEnumerable<Command> All() =>
    [
        Add(),
        ForEachPin("status", "Compare data with their pointers; exit code 1 if they differ.", [], (pin, _) => Status(pin)),
        ForEachPin("checkout", "Make data match their pointers, from the cache.", [Force], Checkout),
        ForEachPin("push", "Copy the pinned versions from the cache to a remote.", [Remote], (pin, parsed) =>
            Say(pin, $"pushed {Versions.Push(pin, Project.Remote(parsed.GetValue(Remote)))} objects")),
        ForEachPin("pull", "Copy the pinned versions from a remote, and check them out.", [Remote, Force], (pin, parsed) =>
            Say(pin, $"pulled {Versions.Fetch(pin, Project.Remote(parsed.GetValue(Remote)))} objects") && Checkout(pin, parsed)),
    ];

    private static Command Add()
    {
        var paths = new Argument<string[]>("PATH")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "Files or folders, or pointers to bring up to date.",
        };
        var command = new Command("add", "Store a version of data in the cache, and pin it with a DVC pointer.") { paths };
        command.SetAction(
            parsed => parsed.GetRequiredValue(paths).SelectMany(path => PinsOf(path) ?? [NewPin(path)]).ToList().ForEach(Add));
        return command;
    }

    private static void Add(Pin before)
    {
        if (Project.UsesGit)
        {
            GitIgnore.RefuseIfTracked(before);
        }

        var pin = Versions.Add(before);
        PointerFile.Write(pin);
        if (Project.UsesGit)
        {
            GitIgnore.Add(pin);
        }

        Say(pin, $"pinned in {pin.Pointer} ({pin.Files ?? 1} files, {ArtifactViews.Size(pin.Size!.Value)})");
    }

    private static Pin NewPin(string path)
    {
        var data = Path.TrimEndingDirectorySeparator(Path.GetRelativePath(".", path));
        if (Path.GetRelativePath(Project.Root, data).Split(Path.DirectorySeparatorChar)[0] is "." or ".." or ".dvc" or ".git")
        {
            throw new InputException(
                $"{path} is not among the files within {Project.Root}. Run the command from a folder above it.");
        }

        var overlapping = AllPins().Find(pin => Holds(pin.Location, data) || Holds(data, pin.Location));
        return overlapping is null && !File.Exists(data + Pin.Extension)
            ? new(data + Pin.Extension, Path.GetFileName(data), Md5: "")
            : throw new InputException(
            $"{path} overlaps what {overlapping?.Pointer ?? data + Pin.Extension} pins. Add that pointer instead, or delete it.");

        static bool Holds(string folder, string inner) =>
            inner.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);
    }

    /// <param name="action">Returns whether all is well.</param>
    private static Command ForEachPin(string name, string description, Option[] options, Func<Pin, ParseResult, bool> action)
    {
        var command = new Command(name, description) { Targets };
        Array.ForEach(options, command.Add);
        command.SetAction(parsed =>
        {
            var outcomes = Pins(parsed.GetValue(Targets) ?? []).ConvertAll(pin => action(pin, parsed));
            return outcomes.Contains(false) ? ExitCode.Failed : ExitCode.Done;
        });
        return command;
    }

    private static List<Pin> Pins(string[] targets)
    {
        static InputException Unpinned(string what) => new($"No pointer pins {what}. Write one with `{Tool.Name} data add`.");
        return targets.Length > 0 ? [.. targets.SelectMany(target => PinsOf(target) ?? throw Unpinned(target))]
            : AllPins() is [_, ..] all ? all
            : throw Unpinned("anything under this folder");
    }

    private static List<Pin> AllPins() => [.. PointerFile.FindAll().SelectMany(PointerFile.Read)];

    /// <summary>
    /// The entries of a pointer, or those that pin the data at <paramref name="target"/>; null if there are none.
    /// </summary>
    private static List<Pin>? PinsOf(string target)
    {
        var path = Path.TrimEndingDirectorySeparator(Path.GetRelativePath(".", target is "" ? "." : target));
        var pins = path.EndsWith(Pin.Extension, StringComparison.Ordinal) ? PointerFile.Read(path)
            : (File.Exists(path + Pin.Extension) ? PointerFile.Read(path + Pin.Extension) : AllPins())
                .FindAll(pin => pin.Location == path);
        return pins.Count > 0 ? pins : null;
    }

    private static bool Status(Pin pin)
    {
        var (changes, isCached) = Versions.Status(pin);
        var state = changes.Count == 0 ? "as pinned in" : "differs from";
        var expected = changes.Count > 0 && !isCached && pin.Files is { } files ? $" ({files} files)" : "";
        Say(pin, $"{state} {pin.Pointer}{expected}{(isCached ? "" : "; that version is not in the cache")}");
        if (changes.Count > 0)
        {
            TextTable.Print(changes.Select(each => new[] { "", each.Change, each.Path }));
        }

        return changes.Count == 0;
    }

    private static bool Checkout(Pin pin, ParseResult parsed) =>
        Say(pin, $"checked out, {Versions.Checkout(pin, parsed.GetValue(Force))} files changed");

    private static bool Say(Pin pin, string text)
    {
        TextTable.Print([[$"{pin.Location}: {text}"]]);
        return true;
    }
}
