using BciPipeline.Formats.Mat;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Arrays;

/// <summary>
/// The variables of a MATLAB (v4 to v7.3) or NumPy file. Each is read when it is first asked for. Not thread-safe.
/// </summary>
public sealed class ArrayFile : IDisposable
{
    private readonly OrderedDictionary<string, Lazy<ArrayValue>> _variables = [];
    private readonly List<IDisposable> _resources = [];
    private long _values;

    private ArrayFile(string path) => Path = path;

    public string Path { get; }

    public string Format { get; internal set; } = "";

    public bool IsSimulated { get; internal set; }

    public IReadOnlyList<string> Names => _variables.Keys;

    public static ArrayFile Open(string path)
    {
        var kind = FileKinds.Detect(path);
        var file = new ArrayFile(path);
        try
        {
            Action<ArrayFile, BinaryFile> list = kind switch
            {
                FileKind.Mat4 => Mat4Reader.List,
                FileKind.Mat5 => Mat5Reader.List,
                FileKind.Mat73 => Mat73Reader.List,
                FileKind.Npy => NumpyReader.ListArray,
                FileKind.Zip => NumpyReader.ListArchive,
                _ => throw new FileFormatException(
                    path, "this is a recording, where a MATLAB or NumPy file of arrays is needed."),
            };
            list(file, file.Own(new BinaryFile(path)));
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The value at a path in MATLAB's syntax, such as <c>data{2}.X</c> or <c>runs(1).fs</c>; null if there is none.
    /// </summary>
    public ArrayValue? Find(string path)
    {
        if (_variables.TryGetValue(path, out var whole))
        {
            return whole.Value;
        }

        var steps = path.Replace("{", ".{").Replace("(", ".(").Split('.');
        return steps.Skip(1).Aggregate(_variables.GetValueOrDefault(steps[0])?.Value, Step);
    }

    /// <exception cref="FileFormatException">There is no such value, or it is of another kind.</exception>
    public T Get<T>(string path)
        where T : ArrayValue => Find(path) switch
        {
            T value => value,
            null => throw new FileFormatException(
                Path,
                $"it has no variable {path}. It holds {string.Join(", ", Names.Take(30))}; `bci-pipeline inspect` lists all."),
            var other => throw new FileFormatException(Path, $"{path} is a {other}, where {Needed(typeof(T))} needed."),
        };

    public double[] Numbers(string path) => Get<NumberArray>(path).ToDoubles();

    public double Number(string path) => Get<NumberArray>(path) is { Count: 1 } single
        ? single.ToDoubles()[0]
        : throw new FileFormatException(Path, $"{path} is a {Find(path)}, where one number is needed.");

    public IReadOnlyList<string> Texts(string path) => Get<ArrayValue>(path).ToTexts();

    public void Dispose()
    {
        _resources.ForEach(resource => resource.Dispose());
        _resources.Clear();
    }

    internal void Add(string name, Func<ArrayValue> read)
    {
        Admit(1, depth: 0);
        _variables[name] = new(read);
    }

    /// <summary>Closes <paramref name="resource"/> with the file.</summary>
    internal T Own<T>(T resource)
        where T : IDisposable
    {
        _resources.Add(resource);
        return resource;
    }

    /// <summary>Counts values against the limits, before they are read.</summary>
    internal void Admit(double values, int depth)
    {
        Limits.Check(Path, depth, Limits.Nesting, "levels of cells and structs");
        Limits.Check(Path, _values + values, Limits.Values, "cells, fields and variables");
        _values += (long)values;
    }

    private static ArrayValue? Step(ArrayValue? value, string step) => (value, step) switch
    {
        (CellArray cell, ['{', .. var number, '}']) when int.TryParse(number, out var index) =>
            cell.Items.ElementAtOrDefault(index - 1),
        (StructArray all, ['(', .. var number, ')']) when int.TryParse(number, out var index) =>
            all.Elements.ElementAtOrDefault(index - 1),
        (StructArray { Count: 1 } single, _) => single.Find(step),

        // As in MATLAB, a field of many structs is the list of their values.
        (StructArray many, _) when many.Fields.Contains(step) =>
            new CellArray([.. many.Elements.Select(element => element.Find(step)!)]),
        _ => null,
    };

    private static string Needed(Type type) =>
        type == typeof(NumberArray) ? "numbers are" : type == typeof(CellArray) ? "a cell is" : type == typeof(
            TextArray) ? "text is" : "a struct is";
}
