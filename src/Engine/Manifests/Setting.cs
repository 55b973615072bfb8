using System.Text.Json.Nodes;

namespace BciPipeline.Engine.Manifests;

/// <summary>A key of the manifest. Checking, help and the JSON Schema all come from this one declaration.</summary>
public abstract class Setting(string key, string summary)
{
    /// <summary>The dotted path, such as <c>adapt.repeats</c>.</summary>
    public string Key => key;

    public string Summary => summary;

    /// <summary>Whether the setting has one value for the whole study, and so can be no axis of a grid.</summary>
    public bool StudyWide { get; init; }

    /// <summary>The default as JSON, or null if there is none.</summary>
    public string? DefaultJson => Default?.Json;

    internal SettingValue? Default { get; private protected init; }

    internal abstract bool IsList { get; }

    internal abstract SettingValue Parse(Node node);

    internal abstract JsonObject Schema();

    public override string ToString() => Key;
}

public sealed class Setting<T> : Setting
    where T : notnull
{
    private readonly ValueKind<T> _kind;

    /// <summary>Declares a setting without a default.</summary>
    public Setting(string key, ValueKind<T> kind, string summary)
        : base(key, summary) => _kind = kind;

    public Setting(string key, ValueKind<T> kind, T byDefault, string summary)
        : this(key, kind, summary) => Default = ValueOf(byDefault, origin: null);

    internal override bool IsList => _kind.IsList;

    internal override SettingValue Parse(Node node) => ValueOf(_kind.Parse(node, Key), node.Origin);

    internal override JsonObject Schema() => _kind.Schema();

    internal SettingValue ValueOf(T value, Origin? origin) => new(value, _kind.Format(value), origin);
}

/// <summary>A checked value, with its canonical JSON and, unless it is a default or was derived, where it was written.</summary>
internal sealed record SettingValue(object Value, string Json, Origin? Origin);
