using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Formats.Inspection;

/// <summary>
/// A file of arrays as <c>inspect</c> shows it: every variable, cell and field under its path in MATLAB's syntax.
/// </summary>
public static class VariableSummary
{
    public static JsonObject ToJson(ArrayFile file) => new()
    {
        ["format"] = file.Format,
        ["simulated"] = file.IsSimulated,
        ["variables"] = Walk(file).ToJsonArray(entry => Describe(entry.Path, entry.Value)),
    };

    public static IEnumerable<(string Path, ArrayValue Value)> Walk(ArrayFile file)
    {
        var pending = new Stack<(string Path, ArrayValue Value)>();
        var visited = 0;
        foreach (var name in file.Names)
        {
            pending.Push((name, file.Get<ArrayValue>(name)));
            while (pending.TryPop(out var entry))
            {
                // References may share a value, so a file can hold far more paths than values.
                Limits.Check(file.Path, ++visited, Limits.Values, "cells, fields and variables");
                yield return entry;
                Members(entry.Path, entry.Value).Reverse().ToList().ForEach(pending.Push);
            }
        }
    }

    private static IEnumerable<(string, ArrayValue)> Members(string path, ArrayValue value) => value switch
    {
        CellArray cell => cell.Items.Select((item, index) => ($"{path}{{{index + 1}}}", item)),
        StructArray { Fields: var fields } structs => structs.Values.Select((item, index) =>
            ($"{path}{(structs.Count == 1 ? "" : $"({(index / fields.Count) + 1})")}.{fields[index % fields.Count]}", item)),
        _ => [],
    };

    private static JsonObject Describe(string path, ArrayValue value)
    {
        var json = new JsonObject { ["path"] = path, ["class"] = value.Class, ["shape"] = value.Shape.ToJsonArray(length => length), ["sum"] = null };
        if (value is TextArray text)
        {
            json["sum"] = text.Characters.Sum(character => (long)character);
            json["text"] = text.Rows is [var row] ? row : text.Rows.ToJsonArray();
        }
        else if (value is NumberArray numbers)
        {
            json["sum"] = Json.Number(Sum(numbers.Real, out var first));
            if (numbers.Count > 1)
            {
                json["first3"] = first.ToJsonArray(Json.Number);
            }

            if (numbers.Imaginary is { } imaginary)
            {
                json["sum_imag"] = Json.Number(Sum(imaginary, out _));
            }
        }

        return json;
    }

    private static double Sum(StoredNumbers numbers, out double[] first)
    {
        var (sum, buffer) = (0.0, new double[Math.Min(numbers.Count, 1 << 15)]);
        first = [];
        for (long start = 0; start < numbers.Count; start += buffer.Length)
        {
            var block = buffer.AsSpan(0, (int)Math.Min(buffer.Length, numbers.Count - start));
            numbers.Decode(start, block);
            first = start == 0 ? block[..Math.Min(3, block.Length)].ToArray() : first;
            sum += TensorPrimitives.Sum<double>(block);
        }

        return sum;
    }
}
