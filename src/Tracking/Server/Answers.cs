using System.Text.Json;
using System.Text.Json.Nodes;

namespace BciPipeline.Tracking.Server;

/// <summary>Turns what came back from a server into its JSON, or into an error that says what to do.</summary>
internal sealed class Answers(ServerAccess access)
{
    private const string CheckAddress = "Check that the address is the root of an MLflow server";

    public JsonObject Read(HttpResponseMessage response, string body)
    {
        var (status, json) = ((int)response.StatusCode, Parse(body));
        if (response.IsSuccessStatusCode && json is not null)
        {
            return json;
        }

        var code = json?["error_code"]?.ToString();
        var words = access.Printable(json?["message"]?.ToString() ?? (body.Contains('<') ? "" : body));
        var said = words == "" ? $"{status}" : $"{status}: {words}";
        var problem = status switch
        {
            < 300 => $"answered with a page that is not JSON, perhaps a login page. {CheckAddress}; "
                + "behind a sign-in, set MLFLOW_TRACKING_TOKEN",
            < 400 => $"redirects to {Destination(response)}. If that is the MLflow server, give its address; "
                + "if it is a login page, set MLFLOW_TRACKING_TOKEN",
            401 => $"{(access.Authorization is null ? "wants credentials" : "refused the credentials")} (401). "
                + "Set MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD, or MLFLOW_TRACKING_TOKEN",
            403 when body.StartsWith("Invalid Host header", StringComparison.Ordinal) =>
                "does not accept this host name (403). Add the name to --allowed-hosts of 'mlflow server'",
            403 => $"denied access ({said}). Ask its administrator for permission to edit the experiment",
            404 or 405 when code is null => $"has no MLflow API ({status}). {CheckAddress}",
            413 => "refused a file as too large (413). Raise the upload limit of the proxy in front of it",
            429 => "is receiving too many requests (429)",
            >= 500 => $"failed ({said}). See its log",
            _ => $"refused a request ({said})",
        };
        var retry = response.Headers.RetryAfter;
        throw new TrackingException($"{access.Server} {problem}.")
        {
            Status = status,
            Code = code,
            IsTransient = status is 408 or 429 or 500 or 502 or 503 or 504,
            RetryAfter = retry?.Delta ?? retry?.Date - TimeProvider.System.GetUtcNow(),
        };
    }

    public TrackingException Failure(HttpRequestException error)
    {
        var cause = access.Printable(error.GetBaseException().Message);
        return error.HttpRequestError switch
        {
            HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError =>
                new($"{access.Server} cannot be reached ({cause}). Check the address, and that 'mlflow server' is running.")
                {
                    IsTransient = true,
                    IsAbsent = true,
                },
            HttpRequestError.SecureConnectionError when error.InnerException is not IOException =>
                new($"{access.Server} offers no trusted TLS connection ({cause}). "
                    + "Name its certificate in MLFLOW_TRACKING_SERVER_CERT_PATH, or use http:// if it has no TLS."),
            _ => new($"{access.Server} broke off the connection ({cause}). {CheckAddress}, with the right one of http and https.")
            {
                IsTransient = true,
            },
        };
    }

    public TrackingException Silence() =>
        new($"{access.Server} did not answer in time. Check the network, or raise MLFLOW_HTTP_REQUEST_TIMEOUT.")
        {
            IsTransient = true,
        };

    public TrackingException Foreign() => new($"{access.Server} answered with JSON that is not MLflow's. {CheckAddress}.");

    private static JsonObject? Parse(string body)
    {
        try
        {
            return JsonNode.Parse(body) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Where a redirect leads, without its query, in which a sign-in carries its secrets.</summary>
    private string Destination(HttpResponseMessage response) =>
        Uri.TryCreate(response.RequestMessage!.RequestUri, response.Headers.Location, out var target)
            ? access.Printable(
                target.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)
                    .Split("/api/2.0/")[0])
            : "nowhere";
}
