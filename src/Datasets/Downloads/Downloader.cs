using System.Net;
using System.Net.Http.Headers;
using BciPipeline.Common;
using Polly;
using Polly.Retry;

namespace BciPipeline.Datasets.Downloads;

/// <summary>A download that failed.</summary>
internal sealed class DownloadException(string message, Exception? cause = null) : ExternalFailureException(message, cause)
{
    /// <summary>How often it is worth trying again.</summary>
    public int Retries { get; init; }

    public TimeSpan? RetryAfter { get; init; }

    public bool IsAbsent { get; init; }
}

/// <summary>Fetches single files from their publisher or a mirror, with retries, resumption and verification.</summary>
internal sealed class Downloader : IDisposable
{
    private const int Retries = 5, RetriesOfWrongContent = 1;
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private readonly HttpClient _http = new() { Timeout = Timeout.InfiniteTimeSpan };
    private readonly FetchOptions _options;
    private readonly ResiliencePipeline _retries;

    public Downloader(FetchOptions options)
    {
        _options = options;
        _http.DefaultRequestHeaders.UserAgent.Add(new(Tool.Name, Tool.Version));
        _retries = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = Retries,
            Delay = options.FirstWait,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = retry =>
                new(retry.Outcome.Exception is DownloadException error && retry.AttemptNumber < error.Retries),
            DelayGenerator = retry => new(((DownloadException)retry.Outcome.Exception!).RetryAfter),
            OnRetry = retry =>
            {
                options.Warn($"{retry.Outcome.Exception!.Message} Trying again in {retry.RetryDelay.TotalSeconds:0} s.");
                return default;
            },
        }).Build();
    }

    /// <summary>
    /// Writes <paramref name="path"/> whole or not at all. What has arrived waits in <paramref name="partialPath"/>.
    /// </summary>
    public async Task Get(Download download, string path, string partialPath, CancellationToken cancellation)
    {
        using var partial = new PartialFile(partialPath);
        if (_options.MirrorFolder is { } folder)
        {
            await Copy(Path.Combine(folder, download.Name), download, partial, cancellation);
        }
        else
        {
            var name = string.Join('/', download.Name.Split('/').Select(Uri.EscapeDataString));
            await Request(new($"{(_options.Mirror ?? download.Site).TrimEnd('/')}/{name}"), download, partial, cancellation);
        }

        partial.MoveTo(path);
    }

    public void Dispose() => _http.Dispose();

    private static void Verify(string source, Download download, PartialFile partial, int retries)
    {
        if (PartialFile.FaultOf(partial.Bytes, download.Checksum) is { } fault)
        {
            partial.Restart();
            throw new DownloadException($"{source}: {fault}.") { Retries = retries };
        }
    }

    // A mirror's address may hold a password.
    private static string Shown(Uri address) => address.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped);

    private static DownloadException Refusal(Uri address, HttpResponseMessage response)
    {
        var (status, header) = ((int)response.StatusCode, response.Headers.RetryAfter);
        var wait = header?.Delta ?? (header?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow));
        var demand = wait > LongestWait ? $" and asks to wait {wait.Value.TotalMinutes:0} minutes" : "";
        return new($"{Shown(address)}: the server answers {status} ({response.StatusCode}){demand}.")
        {
            Retries = status is 408 or 429 or >= 500 && demand == "" ? Retries : 0,
            RetryAfter = wait < TimeSpan.Zero ? TimeSpan.Zero : wait,
            IsAbsent = status is 403 or 404,
        };
    }

    private async Task Copy(string source, Download download, PartialFile partial, CancellationToken cancellation)
    {
        using var content = File.Exists(source)
            ? File.OpenRead(source)
            : throw new DownloadException($"{source}: the mirror has no such file.") { IsAbsent = true };
        partial.Restart();
        await content.CopyToAsync(partial.Bytes, cancellation);
        _options.Received(content.Length);
        Verify(source, download, partial, retries: 0);
    }

    /// <summary>
    /// A try that gets further than all before it starts the count of retries anew, so a long download outlasts a bad line.
    /// </summary>
    private async Task Request(Uri address, Download download, PartialFile partial, CancellationToken cancellation)
    {
        var furthest = partial.Bytes.Length;
        async ValueTask<bool> TryToFinish(CancellationToken token)
        {
            try
            {
                await Continue(address, download, partial, token);
            }
            catch (DownloadException) when (partial.Bytes.Length > furthest)
            {
                furthest = partial.Bytes.Length;
                return false;
            }

            Verify(Shown(address), download, partial, RetriesOfWrongContent);
            return true;
        }

        while (!await _retries.ExecuteAsync(TryToFinish, cancellation))
        {
            _options.Warn($"{Shown(address)}: the connection broke after {furthest:N0} bytes. Carrying on.");
        }
    }

    private async Task Continue(Uri address, Download download, PartialFile partial, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, address);

        // Halves of two versions must never be joined unnoticed, so resuming takes the server's word or a checksum.
        var version = RangeConditionHeaderValue.TryParse(partial.Version, out var parsed) ? parsed : null;
        var held = version is not null || download.Checksum is not null ? partial.Bytes.Length : 0;
        (request.Headers.Range, request.Headers.IfRange) = held > 0 ? (new RangeHeaderValue(held, null), version) : (null, null);

        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(_options.Silence);
        try
        {
            using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token);
            var range = response.Content.Headers.ContentRange;
            switch (response.StatusCode)
            {
                case HttpStatusCode.OK:
                    partial.Restart(
                        response.Headers.ETag is { IsWeak: false } tag ? tag.Tag : response.Content.Headers.LastModified?.ToString("R"));
                    break;
                case HttpStatusCode.PartialContent when range?.From == held:
                    break;
                case HttpStatusCode.RequestedRangeNotSatisfiable when range?.Length == held:
                    return;
                case HttpStatusCode.PartialContent or HttpStatusCode.RequestedRangeNotSatisfiable:
                    partial.Restart();
                    throw new DownloadException($"{Shown(address)}: the server cannot resume.") { Retries = Retries };
                default:
                    throw Refusal(address, response);
            }

            await Append(response.Content, partial.Bytes, silence);
            if (partial.Bytes.Length < range?.Length)
            {
                throw new HttpRequestException("the answer ended early");
            }
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            var problem = error is HttpRequestException
                ? error.GetBaseException().Message
                : $"no answer in {_options.Silence.TotalSeconds} s";
            throw new DownloadException($"{Shown(address)}: {problem.TrimEnd('.')}.", error) { Retries = Retries };
        }
    }

    private async Task Append(HttpContent content, FileStream file, CancellationTokenSource silence)
    {
        using var body = await content.ReadAsStreamAsync(silence.Token);
        var buffer = new byte[1 << 16];

        // Only the line's errors are worth a retry; those of the disk pass through.
        async Task<int> Read()
        {
            try
            {
                silence.CancelAfter(_options.Silence);
                return await body.ReadAsync(buffer, silence.Token);
            }
            catch (IOException error)
            {
                throw new HttpRequestException(error.Message, error);
            }
        }

        file.Seek(0, SeekOrigin.End);
        while (await Read() is > 0 and var count)
        {
            file.Write(buffer, 0, count);
            _options.Received(count);
        }
    }
}
