using System.Diagnostics;
using System.IO.Compression;
using System.Security.Cryptography;
using BciPipeline.Common;
using BciPipeline.Datasets.Downloads;
using BciPipeline.Datasets.Layouts;
using BciPipeline.Support.Mlflow;

namespace BciPipeline.Datasets.Tests;

public sealed class FetchTests : IDisposable
{
    private static readonly byte[] Content = [.. Enumerable.Range(0, 10_000).Select(i => (byte)(i * i >> 3))];
    private static readonly string Checksum = Convert.ToHexStringLower(SHA256.HashData(Content));

    private readonly TemporaryFolder _folder = new();
    private readonly LoopbackServer _server;
    private readonly List<string> _warnings = [];
    private Func<WireRequest, WireReply?> _answer = _ => new(200, Content);

    public FetchTests() => _server = new(request => _answer(request));

    private string[] Stored => [.. Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(_folder.Path, path)).Order()];

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task BrokenConnections_AreResumed_MoreOftenThanThereAreRetries()
    {
        _answer = request => Ranged(request, Content, "\"v1\"") with { BreakAfter = 1000 };
        Assert.Equal(1, await GetFile(Checksum));
        Assert.Equal(Enumerable.Range(0, 10).Select(i => i * 1000), _server.Requests.Select(StartOf));
        AssertArrived();
        Assert.Equal(0, await GetFile(Checksum));
        Assert.Equal(10, _server.Requests.Count);
    }

    [Theory]
    [InlineData("\"v1\"", 4000)]
    [InlineData("\"replaced\"", 4000)]
    [InlineData(null, 0)]
    public async Task LaterCommand_ResumesOnlyTheSameVersion(string? firstVersion, int start)
    {
        var first = firstVersion == "\"v1\"" ? Content : new byte[Content.Length];
        _answer = request =>
            _server.Requests.Count == 1 ? Ranged(request, first, firstVersion) with { BreakAfter = 4000 } : new(503, "");
        await Assert.ThrowsAsync<ExternalFailureException>(() => GetFile(checksum: null));
        Assert.False(File.Exists(_folder["data/s/a.edf"]));

        _answer = request => Ranged(request, Content, "\"v1\"");
        await GetFile(checksum: null);
        Assert.Equal(start, StartOf(_server.Requests.Last()));
        AssertArrived();
    }

    [Fact]
    public async Task ServerThatNeitherResumesNorFinishes_IsGivenUp()
    {
        _answer = _ => new(200, Content) { BreakAfter = 500 };
        await Assert.ThrowsAsync<ExternalFailureException>(() => GetFile(Checksum));
        _answer = _ => new(200, Content);
        await GetFile(Checksum);
        AssertArrived();
    }

    [Fact]
    public async Task WrongBytes_NeverGetTheFilesName_AndDoNotBlockTheNextTry()
    {
        _answer = _ => new(200, [.. Content[..^1], 7]);
        Assert.Contains(
            "where the publisher's is", (await Assert.ThrowsAsync<ExternalFailureException>(() => GetFile(Checksum))).Message);
        Assert.Empty(Stored);

        _answer = _ => _server.Requests.Count == 3 ? new(200, Content[1..]) : new(200, Content);
        await GetFile(Checksum);
        AssertArrived();
    }

    [Fact]
    public async Task RetryAfter_IsWaitedFor()
    {
        _answer = _ =>
            _server.Requests.Count switch { 1 => null, 2 => new(429, "", "Retry-After: 1\r\n"), _ => new(200, Content) };
        var clock = Stopwatch.StartNew();
        await GetFile(Checksum);
        Assert.True(clock.Elapsed.TotalSeconds > 0.9);
        AssertArrived();
    }

    [Theory]
    [InlineData(404, "", "", "answers 404", 1)]
    [InlineData(503, "", "Retry-After: 7200\r\n", "wait 120 minutes", 1)]
    [InlineData(500, "", "", "answers 500", 6)]
    [InlineData(200, "<!DOCTYPE html><p>Please log in", "", "an HTML page", 2)]
    public async Task Refusal_IsNamed(int status, string body, string headers, string message, int requests)
    {
        _answer = _ => new(status, body, headers);
        Assert.Contains(message, (await Assert.ThrowsAsync<ExternalFailureException>(() => GetFile(checksum: null))).Message);
        Assert.Equal(requests, _server.Requests.Count);
        Assert.Empty(Stored);
    }

    [Fact]
    public async Task SilentServer_IsGivenUp()
    {
        _answer = _ =>
        {
            Thread.Sleep(2000);
            return null;
        };
        var dataset = Dataset(new PublishedFile("a.edf", "s", new(_server.Address, "a.edf")));
        var fetch = new Fetch(
            dataset, _folder["data"], new() { FirstWait = TimeSpan.Zero, Silence = TimeSpan.FromMilliseconds(20) });
        Assert.Contains(
            "no answer", (await Assert.ThrowsAsync<ExternalFailureException>(() => fetch.Run(dataset.Files, default))).Message);
    }

    [Fact]
    public async Task PublishersList_FindsADamagedFile_WhichIsFetchedAgain()
    {
        _folder.Write("data/s/a.edf", "damaged");
        _answer = request => request.Path == "/SUMS" ? new(200, $"{Checksum} s/a.edf\n") : new(200, Content);
        await Get(Dataset(new PublishedFile("s/a.edf", "s", new(_server.Address, "s/a.edf"))) with { ChecksumList = new(_server.Address, "SUMS") });
        Assert.Contains("Fetching it again", Assert.Single(_warnings));
        AssertArrived();
    }

    [Fact]
    public async Task Archive_GivesOnlyTheChosenFiles_InTheirOwnPlaces_AndStaysUntilAllAreOut()
    {
        _answer = _ => new(200, Zip("../../a.edf", "/tmp/b.edf", "../unlisted.txt"));
        var archive = new Download(_server.Address, "all files.zip");
        var dataset = Dataset(new("s/a.edf", "s", archive), new("t/b.edf", "t", archive));
        await Get(dataset, "s");
        Assert.Equal(["data/.download/all files.zip", "data/s/a.edf"], Stored);
        await Get(dataset);
        Assert.Equal(["data/s/a.edf", "data/t/b.edf"], Stored);
        Assert.Equal("/all%20files.zip", Assert.Single(_server.Requests).Path);
    }

    [Fact]
    public async Task DamagedArchive_IsRemoved()
    {
        var zip = Zip("a.edf");
        zip[5000] ^= 1;
        _answer = _ => new(200, zip);
        var error = await Assert.ThrowsAsync<ExternalFailureException>(
            () => Get(Dataset(new PublishedFile("s/a.edf", "s", new(_server.Address, "all.zip")))));
        Assert.Contains("a.edf does not match its checksum", error.Message);
        Assert.Empty(Stored);
    }

    [Fact]
    public void EachDatasetsFiles_AreRecognisedAsThatDataset()
    {
        foreach (var dataset in Publishers.All)
        {
            var subject = dataset.Files[^1].Subject;
            dataset.Select([subject], []).ForEach(file => _folder.Write($"{dataset.Name}/{file.Path}", ""));
            var (layout, files) = LayoutCatalogue.Find(new(_folder[dataset.Name]), new())!.Value;
            Assert.Equal((dataset.Name, subject), (layout.Name, files[0].Subject));
            Assert.Equal(dataset.Select([subject], []).Count, files.SelectMany(file => new[] { file.Path, file.EventFile }).OfType<string>().Distinct().Count());
        }
    }

    private static int StartOf(WireRequest request) =>
        request.Headers.TryGetValue("Range", out var range) ? int.Parse(range["bytes=".Length..^1]) : 0;

    private static WireReply Ranged(WireRequest request, byte[] content, string? version)
    {
        var (start, tag) = (request.Headers.GetValueOrDefault("If-Range", version!) == version ? StartOf(request) : 0, version is null ? "" : $"ETag: {version}\r\n");
        return start == 0
            ? new(200, content, tag)
            : new(206, content[start..], $"{tag}Content-Range: bytes {start}-{content.Length - 1}/{content.Length}\r\n");
    }

    private static byte[] Zip(params string[] names)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var name in names)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Content);
            }
        }

        return bytes.ToArray();
    }

    private static PublishedDataset Dataset(params PublishedFile[] files) => new("test", "", "", files);

    private Task<int> GetFile(string? checksum) =>
        Get(Dataset(new PublishedFile("s/a.edf", "s", new(_server.Address, "s/a.edf", checksum))));

    private Task<int> Get(PublishedDataset dataset, params string[] subjects) =>
        new Fetch(dataset, _folder["data"], new() { FirstWait = TimeSpan.Zero, Warn = _warnings.Add })
            .Run(dataset.Select(subjects, []), default);

    private void AssertArrived()
    {
        Assert.Equal(["data/s/a.edf"], Stored);
        Assert.Equal(Content, File.ReadAllBytes(_folder["data/s/a.edf"]));
    }
}
