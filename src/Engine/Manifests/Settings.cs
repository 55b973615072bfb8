using BciPipeline.Common;

namespace BciPipeline.Engine.Manifests;

/// <summary>Checked values of settings, one each. Immutable.</summary>
public sealed class Settings
{
    // A null value marks a setting that may be read but has no value.
    private readonly Dictionary<string, SettingValue?> _values;
    private readonly Origin? _origin;
    private readonly bool _narrowed;
    private string? _json;

    private Settings(Dictionary<string, SettingValue?> values, Origin? origin, bool narrowed) =>
        (_values, _origin, _narrowed) = (values, origin, narrowed);

    /// <summary>Nothing to read: the settings of a unit that has none.</summary>
    public static Settings None { get; } = new([], origin: null, narrowed: true);

    /// <summary>Every setting at its default.</summary>
    public static Settings Defaults { get; } = new([], origin: null, narrowed: false);

    /// <summary>The keys that have a value, in order, each with its value as JSON.</summary>
    public IEnumerable<KeyValuePair<string, string>> Entries => _values
        .Where(entry => entry.Value is not null)
        .Select(entry => KeyValuePair.Create(entry.Key, entry.Value!.Json))
        .OrderBy(entry => entry.Key, StringComparer.Ordinal);

    /// <summary>Whether the setting has a value, be it only its default.</summary>
    public bool Has(Setting setting) => Find(setting) is not null;

    /// <summary>Whether the user wrote a value for the setting.</summary>
    public bool IsGiven(Setting setting) => Find(setting)?.Origin is not null;

    public T Get<T>(Setting<T> setting)
        where T : notnull =>
        (T)(Find(setting)?.Value ?? throw Error(setting, $"{setting.Key} is missing. Add it: {setting.Summary}"));

    public T GetOr<T>(Setting<T> setting, T fallback)
        where T : notnull => Has(setting) ? Get(setting) : fallback;

    /// <summary>An error that starts with the file and line on which <paramref name="setting"/> was given.</summary>
    public InputException Error(Setting setting, string problem) =>
        (_values.GetValueOrDefault(setting.Key)?.Origin ?? _origin)?.Error(problem) ?? new InputException(problem);

    /// <summary>
    /// Just these settings, with defaults filled in. Reading any other from the result is a bug and throws, so the id of
    /// a unit covers all that the unit can know.
    /// </summary>
    public Settings Only(params IEnumerable<Setting> settings)
    {
        Dictionary<string, SettingValue?> values = [];
        foreach (var setting in settings)
        {
            values[setting.Key] = Find(setting);
        }

        return new(values, _origin, narrowed: true);
    }

    /// <summary>Sets a value that was worked out while planning. The setting need not be one that a manifest may hold.</summary>
    public Settings With<T>(Setting<T> setting, T value)
        where T : notnull => With(setting.Key, setting.ValueOf(value, _values.GetValueOrDefault(setting.Key)?.Origin));

    /// <summary>Makes <paramref name="value"/> the default, for a setting whose natural default depends on the method.</summary>
    public Settings WithDefault<T>(Setting<T> setting, T value)
        where T : notnull => IsGiven(setting) ? this : With(setting, value);

    /// <summary>Canonical JSON: equal settings give equal text.</summary>
    public string ToJson() =>
        _json ??= $"{{{string.Join(", ", Entries.Select(entry => $"{ValueKind.Quote(entry.Key)}: {entry.Value}"))}}}";

    public override string ToString() => ToJson();

    internal static Settings At(Origin origin) => new([], origin, narrowed: false);

    internal Settings Assign(Setting setting, Node node) => With(setting.Key, setting.Parse(node));

    internal Settings With(string key, SettingValue? value)
    {
        var values = new Dictionary<string, SettingValue?>(_values) { [key] = value };
        if (value is null)
        {
            values.Remove(key);
        }

        return new(values, _origin, _narrowed);
    }

    private SettingValue? Find(Setting setting) =>
        _values.TryGetValue(setting.Key, out var value) ? value
        : _narrowed ? throw new InvalidOperationException($"{setting.Key} is read, but is not among the settings {this}.")
        : setting.Default;
}
