using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BciPipeline.Common;
using BciPipeline.Support.Mlflow;
using BciPipeline.Tracking.Server;

namespace BciPipeline.Tracking.Tests;

public sealed class ServerFaultTests : IDisposable
{
    private const string Secret = "s3cr3t/word";

    private readonly DeliveryFixture _study = new();
    private readonly MlflowStandIn _server = new();

    public void Dispose()
    {
        _study.Dispose();
        _server.Dispose();
    }

    [Theory]
    [InlineData(429)]
    [InlineData(500)]
    [InlineData(503)]
    [InlineData(0)]
    public async Task PassingFaults_AreRetried(int status)
    {
        var (count, faults) = (0, 0);
        _server.Interfere = request => Interlocked.Increment(ref count) % 5 == 1 && Interlocked.Increment(ref faults) <= 6
            ? (status == 0 ? null : new(status, "busy"))
            : _server.Answer(request);

        await _study.Deliver(_server.Address);

        _server.Interfere = null;
        _study.AssertArrived(_server.Address);
    }

    [Fact]
    public async Task ARunThatLosesTheRaceToCreateItsDataset_StillGetsIt()
    {
        var count = 0;
        _server.Interfere = request => request.Path.EndsWith("log-inputs", StringComparison.Ordinal) && Interlocked.Increment(ref count) == 1
            ? new(400, """{"error_code": "BAD_REQUEST", "message": "UNIQUE constraint failed: datasets.name"}""")
            : _server.Answer(request);

        await _study.Deliver(_server.Address);

        _study.AssertArrived(_server.Address);
    }

    [Fact]
    public async Task ARequestThatTimesOut_IsRetried()
    {
        using var released = new ManualResetEventSlim();
        _study.Variables["MLFLOW_HTTP_REQUEST_TIMEOUT"] = "1";
        _server.Interfere = request => _server.Requests.Count == 1 && released.Wait(-1) ? null : _server.Answer(request);

        await _study.Deliver(_server.Address);

        released.Set();
        _study.AssertArrived(_server.Address);
    }

    [Fact]
    public async Task AServerThatNeverAnswers_IsGivenUp()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();

        Assert.Contains("did not answer in time", await _study.Failure($"http://{silent.LocalEndpoint}", patience: 0.3));
    }

    [Fact]
    public async Task AWaitThatTheServerAsksFor_IsKept_ButNotBeyondThePatience()
    {
        _server.Interfere = _ => new(429, "", "Retry-After: 3600\r\n");

        Assert.Contains("429", await _study.Failure(_server.Address, patience: 3));
        Assert.Single(_server.Requests);
    }

    [Theory]
    [InlineData(200, "<html>Sign in</html>", "login page", 1)]
    [InlineData(200, """{"status": "ok"}""", "not MLflow's", 1)]
    [InlineData(200, """{"experiment": [1]}""", "not MLflow's", 1)]
    [InlineData(401, $"bad token {Secret}", "MLFLOW_TRACKING_USERNAME", 1)]
    [InlineData(403, "Invalid Host header - possible DNS rebinding attack detected", "--allowed-hosts", 1)]
    [InlineData(403, $"{Secret} may not\u001b[2J", "*** may not [2J", 1)]
    [InlineData(404, "<html>Not Found</html>", "root of an MLflow server", 1)]
    [InlineData(500, $$"""{"error_code": "INTERNAL_ERROR", "message": "no disk for {{Secret}}"}""", "no disk for ***", 7)]
    public async Task ARefusal_SaysWhatToDo_AndShowsNoSecret(int status, string body, string advice, int requests)
    {
        _study.Variables["MLFLOW_TRACKING_TOKEN"] = Secret;
        _server.Interfere = _ => new(status, body);

        var message = await _study.Failure(_server.Address);

        Assert.Contains(advice, message);
        Assert.DoesNotContain(Secret, message);
        Assert.Equal(requests, _server.Requests.Count);
    }

    [Theory]
    [InlineData("", "", "Bearer token")]
    [InlineData("", "word", "Basic dXNlcjp3b3Jk")]
    [InlineData("me:p%40ss@", "word", "Basic bWU6cEBzcw==")]
    public async Task Credentials_AreChosenAsMlflowDoes_AndNeverStored(string inUri, string password, string header)
    {
        _study.Variables["MLFLOW_TRACKING_TOKEN"] = "token\n";
        (_study.Variables["MLFLOW_TRACKING_USERNAME"], _study.Variables["MLFLOW_TRACKING_PASSWORD"]) = ("user", password);

        var receipt = await _study.Deliver(_server.Address.Replace("//", "//" + inUri) + "/#/experiments/0");

        Assert.All(_server.Requests, request => Assert.Equal(header, request.Headers["Authorization"]));
        Assert.StartsWith(_server.Address + "/#/", receipt.Link);
        Assert.Equal([_server.Address], _study.Stored.DeliveredTo);
    }

    [Theory]
    [InlineData(302)]
    [InlineData(307)]
    public async Task ARedirectToAnotherServer_IsNotFollowed(int status)
    {
        using var other = new MlflowStandIn();
        _study.Variables["MLFLOW_TRACKING_TOKEN"] = Secret;
        _server.Interfere = _ => new(status, "", $"Location: {other.Address}/login?state=private\r\n");

        Assert.Contains($"redirects to {other.Address}/login. ", await _study.Failure(_server.Address));
        Assert.Empty(other.Requests);
    }

    [Fact]
    public async Task APathPrefix_AndARedirectWithinTheServer_AreFollowed()
    {
        _server.Interfere = request => request.Target.Split("/old") is ["", var rest]
            ? new(308, "", $"Location: /new{rest}\r\n")
            : _server.Answer(request with { Target = request.Target["/new".Length..] });

        await _study.Deliver(_server.Address + "/old/");

        _server.Interfere = null;
        _study.AssertArrived(_server.Address);
    }

    [Fact]
    public async Task FilesOnAnotherHost_AreSentThereWithoutCredentials()
    {
        using var storage = new MlflowStandIn();
        _study.Variables["MLFLOW_TRACKING_TOKEN"] = Secret;
        _server.Interfere = request => _server.Answer(request) is var reply
            ? new(reply.Status, System.Text.Encoding.UTF8.GetString(reply.Body).Replace(
                "artifacts:/", $"artifacts:{storage.Address[5..]}/"))
            : null;

        await _study.Deliver(_server.Address);

        Assert.NotEmpty(storage.Requests);
        Assert.All(storage.Requests, request => Assert.False(request.Headers.ContainsKey("Authorization")));
    }

    [Fact]
    public async Task AServerWithoutArtifacts_GetsTheRuns_AndTheReceiptSaysSo()
    {
        using var server = new MlflowStandIn(new(ServesArtifacts: false));
        using var api = new MlflowReader(server.Address);

        Assert.Contains("--serve-artifacts", (await _study.Deliver(server.Address)).Shortfall);
        Assert.Equal(3, api.Runs(_study.Study.Experiment).Count(run => (string?)run["info"]!["status"] == "FINISHED"));
    }

    [Fact]
    public async Task Tls_NeedsTrust_AndShowsTheClientsCertificate()
    {
        using var key = ECDsa.Create();
        var (request, names) =
            (new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(200));
        using var server = new MlflowStandIn(certificate: certificate);
        var pem = _study.Folder.Write("tls.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
        _study.Variables["MLFLOW_TRACKING_CLIENT_CERT_PATH"] = pem;

        Assert.Contains("MLFLOW_TRACKING_SERVER_CERT_PATH", await _study.Failure(server.Address));

        _study.Variables["MLFLOW_TRACKING_INSECURE_TLS"] = "true";
        var untrusted = await _study.Deliver(server.Address);
        (_study.Variables["MLFLOW_TRACKING_INSECURE_TLS"], _study.Variables["MLFLOW_TRACKING_SERVER_CERT_PATH"]) = ("", pem);
        Assert.Equal(untrusted, await _study.Deliver(server.Address));
    }

    [Theory]
    [InlineData("MLFLOW_TRACKING_SERVER_CERT_PATH", "no-such.pem")]
    [InlineData("MLFLOW_TRACKING_TOKEN", "two\nlines")]
    [InlineData("MLFLOW_HTTP_REQUEST_TIMEOUT", "soon")]
    public void AnUnusableVariable_IsNamed(string name, string value)
    {
        _study.Variables[name] = value;

        Assert.StartsWith(name, Assert.Throws<InputException>(() => _study.Connect(_server.Address)).Message);
    }

    [Theory]
    [InlineData("127.0.0.1:5000", "starts with http://")]
    [InlineData("htp://me:hush@127.0.0.1", "starts with http://")]
    [InlineData("postgresql+psycopg2://me:hush@127.0.0.1/runs", "names a database")]
    [InlineData("http://127.0.0.1/?token=hush", "MLFLOW_TRACKING_TOKEN")]
    public void AWrongUri_IsExplained_ButNotRepeated(string uri, string advice)
    {
        var message = Assert.Throws<InputException>(() => TrackingTarget.Parse(uri, "--tracking-uri")).Message;

        Assert.Contains(advice, message);
        Assert.DoesNotContain("hush", message);
    }

    [Theory]
    [InlineData("file:///data/my%20runs", "/data/my runs")]
    [InlineData("file:./mlruns", "./mlruns")]
    [InlineData("../mlruns", "../mlruns")]
    public void AFileUri_NamesAFolder(string uri, string folder) => Assert.Equal(folder, TrackingTarget.Parse(uri, "").Folder);
}
