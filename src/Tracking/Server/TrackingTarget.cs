using BciPipeline.Common;

namespace BciPipeline.Tracking.Server;

/// <summary>What a tracking URI names: a server, or a folder to take the place of the workspace's own store.</summary>
public sealed class TrackingTarget
{
    public const string Variable = "MLFLOW_TRACKING_URI";

    /// <summary>The server's address without credentials and without a slash at the end.</summary>
    public string? Server { get; private init; }

    public string? Folder { get; private init; }

    /// <summary>A user and password that were written into the URI, with a colon between them.</summary>
    internal string? Login { get; private init; }

    /// <param name="source">
    /// The flag or variable that gave the URI. A message never repeats the URI, which may hold a password.
    /// </param>
    public static TrackingTarget Parse(string text, string source)
    {
        const string Example = "such as http://127.0.0.1:5000";
        text = text.Trim();
        if (Path.IsPathRooted(text) || text.Split('/')[0] is "." or "..")
        {
            return new() { Folder = text };
        }

        if (text.StartsWith("file:", StringComparison.Ordinal))
        {
            var path = Uri.UnescapeDataString(text["file:".Length..]);
            return new() { Folder = path.StartsWith("///", StringComparison.Ordinal) ? new Uri(text).LocalPath : path };
        }

        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
        {
            throw new InputException(text.Split(':', '+')[0] is "sqlite" or "postgresql" or "mysql" or "mssql"
                ? $"{source} names a database. Start 'mlflow server --backend-store-uri' on it, and give its address, {Example}."
                : $"{source} is not the address of an MLflow server. Give one that starts with http:// or https://, {Example}.");
        }

        // What follows a # is a page of the UI, so an address copied from the browser works as it is.
        return uri.Query != ""
            ? throw new InputException(
                $"{source} has a query after '?'. Leave it out, and put a token into MLFLOW_TRACKING_TOKEN.")
            : new()
            {
                Server = uri.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/'),
                Login = uri.UserInfo == ""
                    ? null
                    : Uri.UnescapeDataString(uri.UserInfo.Contains(':') ? uri.UserInfo : uri.UserInfo + ":"),
            };
    }
}
