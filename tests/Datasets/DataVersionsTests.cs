using System.Security.Cryptography;
using System.Text;
using BciPipeline.Common;
using BciPipeline.Datasets.Versioning;

namespace BciPipeline.Datasets.Tests;

public sealed class DataVersionsTests : IDisposable
{
    private const string Hello = "b1946ac92492d2347c6235b4d2611184";
    private readonly TemporaryFolder _folder = new();

    public DataVersionsTests()
    {
        _folder.Write("project/.dvc/config", "[core]\n    remote = store\n['remote \"store\"']\n    url = ../../remote\n");
        _folder.Write("project/raw/B.csv", "x,y\r\n1,2\r\n");
        _folder.Write("project/raw/a.txt", "hello\n");
        _folder.Write("project/raw/sub.txt", "");
        _folder.Write("project/raw/sub/é.txt", "hello\n");
    }

    private DvcProject Project => new(_folder["project"]);

    private DataVersions Versions => new(Project, CancellationToken.None);

    public void Dispose() => _folder.Dispose();

    /// <summary>The expected hashes are those that DVC 3.64 gave for these files.</summary>
    [Fact]
    public void CacheAndRemote_AreThoseOfDvc()
    {
        var pin = Add();
        Assert.Equal(("3f0ff41884b58db81878d2e40e345d07.dir", 22, 4), (pin.Md5, pin.Size, pin.Files));
        Assert.Equal([4, 0], [Versions.Push(pin, Project.Remote(null)), Versions.Push(pin, Project.Remote("store"))]);
        string[] objects = ["3f/0ff41884b58db81878d2e40e345d07.dir", "b1/946ac92492d2347c6235b4d2611184", "d4/1d8cd98f00b204e9800998ecf8427e", "ef/4330228809c42919ada65a11393fd1"];
        foreach (var store in new[] { "project/.dvc/cache", "remote" })
        {
            var files = Directory.GetFiles(_folder[store], "*", SearchOption.AllDirectories).Order().ToList();
            Assert.Equal(objects.Select(name => _folder[$"{store}/files/md5/{name}"]), files);
            Assert.All(files, path => Assert.True(new FileInfo(path).IsReadOnly));
        }
    }

    [Fact]
    public void Listing_IsWhatPythonWrites_ForAnyName()
    {
        Array.ForEach(["Z", "_x", "a b", "a-b", "a/b", "q\"<&'+\t\u007F", "\uFF5E", "\U0001F600", ".hidden"], name => _folder.Write($"project/raw/{name}", name));
        var expected = Python.Evaluate<string>("""
            import hashlib, pathlib
            files = {str(path.relative_to(data)): path for path in pathlib.Path(data).rglob("*") if path.is_file()}
            result = json.dumps([{"md5": hashlib.md5(files[name].read_bytes()).hexdigest(), "relpath": name} for name in sorted(files)])
            """, _folder["project/raw"]);
        Assert.Equal(expected, File.ReadAllText(ObjectPath("project/.dvc/cache", Add().Md5)));
    }

    [Theory]
    [InlineData("*.txt\n!a.txt", 2)]
    [InlineData("# sub.txt\nsub/", 3)]
    [InlineData("/a.txt\n/raw/[A-C].csv", 3)]
    [InlineData("raw/**/?.txt", 2)]
    public void IgnoredFiles_AreLeftOut(string rules, int files)
    {
        _folder.Write("project/.dvcignore", rules);
        _folder.Write("project/raw/.git/HEAD", "");
        Assert.Equal(files, Add().Files);
    }

    [Fact]
    public void Checkout_SwitchesVersions_AndLosesNothingUnlessForced()
    {
        var first = Add();
        _folder.Write("project/raw/a.txt", "changed");
        _folder.Write("project/raw/new/c.txt", "added");
        File.Delete(_folder["project/raw/B.csv"]);
        Assert.Equal(["deleted B.csv", "modified a.txt", "added c.txt"], Versions.Status(first).Changes.Select(each => $"{each.Change} {Path.GetFileName(each.Path)}"));
        Assert.Contains("would lose", Assert.Throws<InputException>(() => Versions.Checkout(first, force: false)).Message);
        Assert.False(File.Exists(_folder["project/raw/B.csv"]));

        var second = Add();
        Assert.Equal(3, Versions.Checkout(first, force: false));
        Assert.False(Directory.Exists(_folder["project/raw/new"]));
        Assert.False(new FileInfo(_folder["project/raw/a.txt"]).IsReadOnly);
        Assert.Empty(Versions.Status(first).Changes);
        _folder.Write("project/raw/a.txt", "unsaved");
        Versions.Checkout(second, force: true);
        Assert.Equal("changed", File.ReadAllText(_folder["project/raw/a.txt"]));
    }

    [Fact]
    public void DamagedOrMissingObject_IsNotPulled()
    {
        var pin = Add();
        Versions.Push(pin, Project.Remote(null));
        Directory.Delete(_folder["project/.dvc/cache"], recursive: true);
        Assert.Equal((0, false), (Versions.Status(pin).Changes.Count, Versions.Status(pin).IsCached));
        File.Delete(ObjectPath("remote", Hello));
        Assert.Contains(
            "lacks", Assert.Throws<ExternalFailureException>(() => Versions.Fetch(pin, Project.Remote(null))).Message);
        File.WriteAllText(ObjectPath("remote", Hello), "jello\n");
        Assert.Contains(
            "is damaged", Assert.Throws<ExternalFailureException>(() => Versions.Fetch(pin, Project.Remote(null))).Message);
        Assert.False(File.Exists(ObjectPath("project/.dvc/cache", Hello)));
    }

    [Theory]
    [InlineData("../../outside/x")]
    [InlineData("OUTSIDE/x")]
    [InlineData(".git/hooks/x")]
    [InlineData("link/x")]
    public void Pointer_NeverWritesOutsideItsFolder(string path)
    {
        var (pin, outside) = (Add(), Directory.CreateDirectory(_folder["outside"]).FullName);
        Directory.CreateSymbolicLink(_folder["project/raw/link"], outside);
        Directory.CreateSymbolicLink(_folder["project/link"], outside);
        path = path.Replace("OUTSIDE", outside);
        var listing = $$"""[{"md5": "{{Hello}}", "relpath": "{{path}}"}]""";
        var md5 = $"{Convert.ToHexStringLower(CryptographicOperations.HashData(HashAlgorithmName.MD5, Encoding.ASCII.GetBytes(listing)))}.dir";
        _folder.Write(ObjectPath("project/.dvc/cache", md5), listing);
        Assert.Throws<InputException>(() => Versions.Checkout(pin with { Md5 = md5 }, force: true));
        Assert.Throws<InputException>(() => Versions.Checkout((pin with { Path = path, Md5 = Hello }).Checked(), force: true));
        Assert.Empty(Directory.GetFileSystemEntries(outside));
        Assert.Empty(Versions.Status(pin).Changes);
    }

    private Pin Add() => Versions.Add(new(_folder["project/raw.dvc"], "raw", Md5: ""));

    private string ObjectPath(string store, string md5) => _folder[$"{store}/files/md5/{md5[..2]}/{md5[2..]}"];
}
