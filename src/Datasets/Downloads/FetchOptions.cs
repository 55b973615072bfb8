using BciPipeline.Common;

namespace BciPipeline.Datasets.Downloads;

/// <summary>Where a dataset is fetched from, and who hears of it. The callbacks come from any thread.</summary>
public sealed record FetchOptions
{
    /// <summary>An address or a folder that holds the publisher's files under their own paths; null for the publisher.</summary>
    public string? Mirror { get; init; }

    /// <summary>Before the first retry. Each further one waits twice as long.</summary>
    public TimeSpan FirstWait { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long a server may send nothing.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(60);

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Told the number of bytes that have just arrived.</summary>
    public Action<long> Received { get; init; } = _ => { };

    /// <summary>Told of each file that is now in its place.</summary>
    public Action Finished { get; init; } = () => { };

    /// <exception cref="InputException">The mirror is neither an address nor a folder.</exception>
    internal string? MirrorFolder => Uri.TryCreate(Mirror, UriKind.Absolute, out var address) switch
    {
        _ when Mirror is null || address?.Scheme is "http" or "https" => null,
        _ when Directory.Exists(Mirror) => Mirror,
        true when address!.IsFile && Directory.Exists(address.LocalPath) => address.LocalPath,
        _ => throw new InputException($"The mirror {Mirror} is no folder and no http or https address."),
    };
}
