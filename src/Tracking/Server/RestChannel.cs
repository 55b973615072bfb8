using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Polly;
using Polly.Retry;

namespace BciPipeline.Tracking.Server;

/// <summary>Sends requests to one server, with retries.</summary>
/// <param name="patience">How long an operation may go on failing before it is given up.</param>
internal sealed class RestChannel(ServerAccess access, TimeSpan patience, CancellationToken cancellation) : IDisposable
{
    private const int MostRedirects = 3;

    /// <summary>An upload is given a further second for each so many bytes.</summary>
    private const double SlowestUpload = 100_000;

    /// <summary>The patience with a server that has not yet answered at all.</summary>
    private static readonly TimeSpan FirstContact = TimeSpan.FromSeconds(7);

    private readonly HttpClient _http = access.CreateClient();
    private readonly Answers _answers = new(access);
    private volatile bool _hasAnswered;

    private readonly ResiliencePipeline _retries = access.Retries == 0
        ? ResiliencePipeline.Empty
        : new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = access.Retries,
            Delay = access.FirstWait,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = retry => new(
                retry.Outcome.Exception is TrackingException { IsTransient: true } error
                    && (!error.IsAbsent || retry.AttemptNumber < 3)),
            DelayGenerator = retry => new((retry.Outcome.Exception as TrackingException)?.RetryAfter),
        }).Build();

    /// <summary>
    /// Runs an operation, and again after a fault that may pass. The operation is told whether it has been tried before.
    /// </summary>
    public async Task<T> Retrying<T>(Func<Attempt, Task<T>> operation, long uploadBytes = 0)
    {
        var allowance = TimeSpan.FromSeconds(uploadBytes / SlowestUpload);
        var limit = _hasAnswered || patience < FirstContact ? patience : FirstContact;
        var timeout = (access.Timeout ?? limit * 0.6) + allowance;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromTicks(Math.Max(timeout.Ticks, (limit + allowance).Ticks)));
        TrackingException? latest = null;
        try
        {
            return await _retries.ExecuteAsync(
                async token =>
                {
                    try
                    {
                        return await operation(new(this, IsRepeat: latest is not null, timeout, token));
                    }
                    catch (TrackingException error)
                    {
                        latest = error;
                        throw;
                    }
                },
                deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw latest ?? _answers.Silence();
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException)
        {
            throw _answers.Foreign();
        }
    }

    public void Dispose() => _http.Dispose();

    private async Task<JsonObject> Send(
        HttpMethod method, Uri uri, Func<HttpContent?> content, TimeSpan timeout, CancellationToken token)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(token);
        limit.CancelAfter(timeout);
        try
        {
            for (var redirects = 0; ; redirects++)
            {
                using var request = new HttpRequestMessage(method, uri) { Content = content() };
                request.Headers.Authorization = IsOwn(uri) ? access.Authorization : null;
                using var response = await _http.SendAsync(request, limit.Token);
                if (response.StatusCode is HttpStatusCode.TemporaryRedirect or HttpStatusCode.PermanentRedirect
                    && redirects < MostRedirects
                    && Uri.TryCreate(uri, response.Headers.Location, out var next) && IsOwn(next))
                {
                    uri = next;
                    continue;
                }

                _hasAnswered |= (int)response.StatusCode < 500;
                return _answers.Read(response, Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync(limit.Token)));
            }
        }
        catch (HttpRequestException error)
        {
            throw _answers.Failure(error);
        }
        catch (OperationCanceledException) when (!token.IsCancellationRequested)
        {
            throw _answers.Silence();
        }
    }

    private bool IsOwn(Uri uri) => Uri.Compare(
        uri, new Uri(access.Server), UriComponents.SchemeAndServer, UriFormat.Unescaped, StringComparison.OrdinalIgnoreCase) == 0;

    private Uri Api(string path) => new($"{access.Server}/api/2.0/mlflow/{path}");

    /// <summary>
    /// One try at an operation. Bodies are sent with their length, since MLflow 3 reads a chunked one as empty.
    /// </summary>
    internal sealed record Attempt(RestChannel Channel, bool IsRepeat, TimeSpan Timeout, CancellationToken Token)
    {
        public Task<JsonObject> Get(string path) => Channel.Send(HttpMethod.Get, Channel.Api(path), () => null, Timeout, Token);

        public Task<JsonObject> Post(string path, JsonObject body, HttpMethod? method = null) => Channel.Send(
            method ?? HttpMethod.Post,
            Channel.Api(path),
            () => new StringContent(body.ToJsonString(), null, "application/json"),
            Timeout,
            Token);

        public Task<JsonObject> Put(Uri uri, Func<Stream> open) => Channel.Send(
            HttpMethod.Put,
            uri,
            () => new StreamContent(open()) { Headers = { ContentType = new("application/octet-stream") } },
            Timeout,
            Token);
    }
}
