using System.Diagnostics.CodeAnalysis;
using System.Net.Http.Headers;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using BciPipeline.Common;

namespace BciPipeline.Tracking.Server;

/// <summary>
/// How to reach a server: its address, and what MLflow's environment variables say of credentials, TLS and retries.
/// </summary>
public sealed class ServerAccess
{
    private readonly string[] _secrets;
    private readonly SslClientAuthenticationOptions _tls;

    /// <param name="environment">Gives a variable's value.</param>
    /// <exception cref="InputException">A variable has a value that cannot be used.</exception>
    public ServerAccess(TrackingTarget target, Func<string, string?> environment)
    {
        string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;
        double? Number(string name) => Variable(name) is not { } text ? null
            : double.TryParse(text, out var value) && value is >= 0 and <= 100_000 ? value
            : throw new InputException($"{name} must be a number from 0 to 100000. Correct it or unset it.");

        Server = target.Server ?? throw new ArgumentException("The target is a folder.", nameof(target));
        var (user, password) = (Variable("MLFLOW_TRACKING_USERNAME"), Variable("MLFLOW_TRACKING_PASSWORD"));
        var login = target.Login ?? (user is null || password is null ? null : $"{user}:{password}");
        var token = Variable("MLFLOW_TRACKING_TOKEN")?.Trim();
        Authorization = login is not null ? new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(login)))
            : token is null ? null
            : token.AsSpan().ContainsAnyExceptInRange(' ', '~')
                ? throw new InputException(
                    "MLFLOW_TRACKING_TOKEN holds a line break or a character beyond ASCII. Copy the token again.")
                : new("Bearer", token);
        _secrets =
            [.. new[] { Authorization?.Parameter, login?.Split(':', 2)[1], token }.OfType<string>().Where(secret => secret != "")];
        _tls = Tls(Variable);
        Retries = (int)(Number("MLFLOW_HTTP_REQUEST_MAX_RETRIES") ?? 6);
        FirstWait = TimeSpan.FromSeconds(Number("MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR") ?? 0.2);
        Timeout = Number("MLFLOW_HTTP_REQUEST_TIMEOUT") is > 0 and var seconds ? TimeSpan.FromSeconds(seconds) : null;
    }

    public string Server { get; }

    internal AuthenticationHeaderValue? Authorization { get; }

    internal int Retries { get; }

    /// <summary>The wait before the first retry; each later one is twice as long.</summary>
    internal TimeSpan FirstWait { get; }

    /// <summary>The user's limit for one attempt at a request.</summary>
    internal TimeSpan? Timeout { get; }

    /// <summary>Redirects are not followed here, so that credentials reach no host but the one that they are for.</summary>
    internal HttpClient CreateClient() =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !new Uri(Server).IsLoopback, SslOptions = _tls })
        {
            Timeout = System.Threading.Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = 1 << 28,
        };

    /// <summary>Makes a server's words fit to print: one short line, without credentials that it may have echoed.</summary>
    internal string Printable(string text)
    {
        text = _secrets.Aggregate(
            text, (rest, secret) => rest.Replace(secret, "***").Replace(Uri.EscapeDataString(secret), "***"));
        return string.Concat(text.Trim().TrimEnd('.').Take(240).Select(c => char.IsControl(c) ? ' ' : c));
    }

    [SuppressMessage("Security", "CA5359", Justification = "Only where the user asks for it with MLflow's own variable.")]
    private static SslClientAuthenticationOptions Tls(Func<string, string?> variable)
    {
        T? Load<T>(string name, Func<string, T> load)
        {
            try
            {
                return variable(name) is { } path ? load(path) : default;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
            {
                throw new InputException($"{name}: {error.Message.TrimEnd('.')}. Name a readable PEM file.", error);
            }
        }

        var options = new SslClientAuthenticationOptions
        {
            CertificateChainPolicy = Load("MLFLOW_TRACKING_SERVER_CERT_PATH", Trusting),
            ClientCertificateContext = Load(
                "MLFLOW_TRACKING_CLIENT_CERT_PATH",
                path => SslStreamCertificateContext.Create(
                    X509Certificate2.CreateFromPemFile(path), Certificates(path), offline: true)),
        };
        if (variable("MLFLOW_TRACKING_INSECURE_TLS")?.ToUpperInvariant() is "TRUE" or "1")
        {
            options.RemoteCertificateValidationCallback = options.CertificateChainPolicy is null
                ? (_, _, _, _) => true
                : throw new InputException(
                    "MLFLOW_TRACKING_INSECURE_TLS and MLFLOW_TRACKING_SERVER_CERT_PATH conflict. Unset one.");
        }

        return options;
    }

    private static X509ChainPolicy Trusting(string path)
    {
        var policy =
            new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        policy.CustomTrustStore.AddRange(Certificates(path));
        return policy;
    }

    private static X509Certificate2Collection Certificates(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates.Count > 0 ? certificates : throw new CryptographicException($"{path} holds no certificate");
    }
}
