using System.Collections.Concurrent;
using System.Net.Http.Headers;
using BciPipeline.Support.Mlflow;
using BciPipeline.Tracking.Server;

namespace BciPipeline.Tracking.Tests;

/// <summary>
/// These run against the stand-in as MLflow 3 and 2, and against a real server if MLFLOW_TRACKING_URI names one.
/// </summary>
public class DeliveryTests
{
    private static readonly string? RealServer = Environment.GetEnvironmentVariable(TrackingTarget.Variable)?.TrimEnd('/');

    public static TheoryData<string> Servers =>
        string.IsNullOrEmpty(RealServer) ? ["3", "2 on files"] : ["3", "2 on files", "real"];

    [Theory]
    [MemberData(nameof(Servers))]
    public async Task AStudy_ArrivesWhole_AndOnce_HoweverOftenItIsDelivered(string kind)
    {
        using var study = new DeliveryFixture(methods: 3, steps: 1700);
        using var server = new Target(kind);
        using (var early = study.Connect(server.Address))
        {
            await early.Announce(study.Study);
        }

        var (first, second) = (await study.Deliver(server.Address), await study.Deliver(server.Address));

        study.AssertArrived(server.Address);
        Assert.Equal(first, second);
        Assert.Matches(@"/#/experiments/\d+/runs/[0-9a-f]{32}$", first.Link);
        Assert.Equal([server.Address], study.Stored.DeliveredTo);
    }

    [Theory]
    [MemberData(nameof(Servers))]
    public async Task AStudy_ArrivesOnce_WhenTheFirstReplyToEveryRequestIsLost(string kind)
    {
        using var study = new DeliveryFixture(steps: 900);
        using var server = new Target(kind);
        var seen = new ConcurrentDictionary<string, bool>();
        using var lossy = new LoopbackServer(request =>
            server.Forward(request) is var reply && seen.TryAdd(request.Target + Convert.ToBase64String(request.Body), true)
                ? null
                : reply);

        await study.Deliver(lossy.Address);

        study.AssertArrived(server.Address);
    }

    [Theory]
    [MemberData(nameof(Servers))]
    public async Task AStudy_ArrivesOnce_WhereverItsDeliveryWasKilled(string kind)
    {
        for (var (cutAfter, wasCut) = (1, true); wasCut; cutAfter++)
        {
            using var study = new DeliveryFixture(methods: 1);
            using var server = new Target(kind);
            using var kill = new CancellationTokenSource();
            var left = cutAfter;
            using var dying = new LoopbackServer(request =>
            {
                var reply = server.Forward(request);
                if (--left == 0)
                {
                    kill.Cancel();
                }

                return left > 0 ? reply : null;
            });
            wasCut = await Record.ExceptionAsync(() =>
                study.Deliver(dying.Address, cancellation: kill.Token)) is OperationCanceledException;

            await study.Deliver(server.Address);

            study.AssertArrived(server.Address);
            Assert.True(wasCut || cutAfter > 20, $"Only {cutAfter} requests were made.");
        }
    }

    [Theory]
    [MemberData(nameof(Servers))]
    public async Task ARunThatASlowServerCreatesLate_IsRemoved(string kind)
    {
        using var study = new DeliveryFixture(methods: 1);
        using var server = new Target(kind);
        WireRequest? held = null;
        var creations = 0;
        using var slow = new LoopbackServer(request =>
        {
            var number = request.Path.EndsWith("runs/create", StringComparison.Ordinal) ? ++creations : 0;
            held ??= number == 1 ? request : null;
            _ = number == 3 ? server.Forward(held!) : null;
            return number == 1 ? null : server.Forward(request);
        });

        await study.Deliver(slow.Address);

        study.AssertArrived(server.Address);
    }

    [Theory]
    [MemberData(nameof(Servers))]
    public async Task ADeletedExperiment_IsNamedWithItsCure_AndTakesTheStudyOnceRestored(string kind)
    {
        using var study = new DeliveryFixture();
        using var server = new Target(kind);
        using var api = new MlflowReader(server.Address);
        var id = (string)api.Post("experiments/create", new() { ["name"] = study.Study.Experiment })["experiment_id"]!;
        api.Post("experiments/delete", new() { ["experiment_id"] = id });

        Assert.Contains($"mlflow experiments restore -x {id}", await study.Failure(server.Address));

        api.Post("experiments/restore", new() { ["experiment_id"] = id });
        await study.Deliver(server.Address);
        study.AssertArrived(server.Address);
    }

    /// <summary>A server, and a way for a faulty one in front of it to pass requests on.</summary>
    private sealed class Target(string kind) : IDisposable
    {
        private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

        private readonly MlflowStandIn? _standIn =
            kind == "real" ? null : new(new(IsVersion2: kind != "3", IsFileStore: kind != "3", PageSize: 2));

        public string Address => _standIn?.Address ?? RealServer!;

        public WireReply Forward(WireRequest request)
        {
            using var passed = new HttpRequestMessage(new(request.Method), Address + request.Target);
            if (request.Headers.TryGetValue("Content-Type", out var type))
            {
                passed.Content =
                    new ByteArrayContent(request.Body) { Headers = { ContentType = MediaTypeHeaderValue.Parse(type) } };
            }

            using var response = _http.Send(passed);
            using var body = new StreamReader(response.Content.ReadAsStream());
            return new((int)response.StatusCode, body.ReadToEnd());
        }

        public void Dispose()
        {
            _http.Dispose();
            _standIn?.Dispose();
        }
    }
}
