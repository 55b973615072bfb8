namespace BciPipeline.Formats.Arrays;

/// <summary>
/// A value in a MATLAB or NumPy file. Elements count in column-major order unless a number array says otherwise.
/// </summary>
/// <param name="className">MATLAB's name for the type, such as <c>double</c> or <c>cell</c>.</param>
public abstract class ArrayValue(string className, IReadOnlyList<int> shape)
{
    public string Class => className;

    public IReadOnlyList<int> Shape => shape;

    /// <summary>The number of elements, or <see cref="long.MaxValue"/> if it is larger still.</summary>
    public long Count { get; } = CountOf(shape);

    /// <summary>The value as a list of names: the rows of a text, the texts in a cell, or numbers spelt out.</summary>
    public virtual IReadOnlyList<string> ToTexts() => [];

    public override string ToString() => $"{string.Join('×', shape)} {className}";

    internal static long CountOf(IEnumerable<int> shape) =>
        shape.Aggregate(1L, (count, length) => long.CreateSaturating((Int128)count * length));
}

/// <summary>A matrix of characters, in column-major order.</summary>
public sealed class TextArray(IReadOnlyList<int> shape, string characters) : ArrayValue("char", shape)
{
    public TextArray(string text)
        : this([text.Length == 0 ? 0 : 1, text.Length], text)
    {
    }

    public string Characters => characters;

    /// <summary>With the spaces that pad them to one length.</summary>
    public IReadOnlyList<string> Rows => Shape[0] == 1 || characters.Length == 0
        ? [characters]
        : [.. Enumerable.Range(0, Shape[0]).Select(row => string.Create(characters.Length / Shape[0], row, Fill))];

    public override IReadOnlyList<string> ToTexts() => [.. Rows.Select(row => row.TrimEnd(' ', '\0'))];

    private void Fill(Span<char> text, int row)
    {
        for (var column = 0; column < text.Length; column++)
        {
            text[column] = characters[(column * Shape[0]) + row];
        }
    }
}

public sealed class CellArray(IReadOnlyList<int> shape, IReadOnlyList<ArrayValue> items) : ArrayValue("cell", shape)
{
    /// <summary>A row of values.</summary>
    public CellArray(IReadOnlyList<ArrayValue> items)
        : this([1, items.Count], items)
    {
    }

    public IReadOnlyList<ArrayValue> Items => items;

    public static CellArray Of(IEnumerable<string> texts) => new([.. texts.Select(text => new TextArray(text))]);

    public override IReadOnlyList<string> ToTexts() =>
        [.. items.Select(item => item is TextArray or NumberArray { Count: 1 } && item.ToTexts() is [var only] ? only : "")];
}

/// <param name="values">Every field of the first element, then of the second, and so on.</param>
public sealed class StructArray(IReadOnlyList<int> shape, IReadOnlyList<string> fields, IReadOnlyList<ArrayValue> values)
    : ArrayValue("struct", shape)
{
    /// <summary>A single struct.</summary>
    public StructArray(params IReadOnlyList<(string Name, ArrayValue Value)> fields)
        : this([1, 1], [.. fields.Select(field => field.Name)], [.. fields.Select(field => field.Value)])
    {
    }

    public IReadOnlyList<string> Fields => fields;

    public IReadOnlyList<ArrayValue> Values => values;

    /// <summary>Each element as a single struct; none if there are no fields.</summary>
    public IEnumerable<StructArray> Elements =>
        fields.Count == 0 ? [] : values.Chunk(fields.Count).Select(own => new StructArray([1, 1], fields, own));

    /// <summary>A field of the first element.</summary>
    public ArrayValue? Find(string field) => fields.Zip(values).FirstOrDefault(pair => pair.First == field).Second;
}

/// <summary>A sparse matrix, a function handle or an object, of which only the type is read.</summary>
public sealed class OpaqueValue(string className, IReadOnlyList<int> shape) : ArrayValue(className, shape);
