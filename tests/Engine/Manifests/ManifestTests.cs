using System.Text;
using BciPipeline.Common;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Engine.Tests.Manifests;

public sealed class ManifestTests : IDisposable
{
    private static readonly Setting<string> Name = new("name", ValueKind.Text, "A name.") { StudyWide = true };
    private static readonly Setting<string> Source = new("load.path", ValueKind.Path, "A folder.") { StudyWide = true };
    private static readonly Setting<double> Low = new("cut.band.low", ValueKind.Number(0), "An edge.");
    private static readonly Setting<double> High = new("cut.band.high", ValueKind.Number(0), 30, "An edge.");
    private static readonly Setting<string> Model = new("fit.model", ValueKind.Choice("LDA", "wAR"), "LDA", "A model.");
    private static readonly Setting<IReadOnlyList<int>> Budgets = new("fit.budgets", ValueKind.ListOf(ValueKind.Integer()), [0], "Counts.");
    private static readonly Setting<double> Value = new("value", ValueKind.Number(), "A number.");
    private static readonly Setting<IReadOnlyList<Settings>> Expect =
        new("expect", ValueKind.ListOf(ValueKind.Record(Name, Value)), "Records.") { StudyWide = true };

    private static readonly Setting[] Known = [Name, Source, Low, High, Model, Budgets, Expect];

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Lists_SpanAGrid_ExceptWhereTheSettingIsAList()
    {
        var points = Load("cut: { band: { low: [4, 8] } }\nfit: { model: [LDA, wAR], budgets: [0, 4] }").Points;

        Assert.Equal([(4, "LDA"), (4, "wAR"), (8, "LDA"), (8.0, "wAR")], points.Select(point => (point.Get(Low), point.Get(Model))));
        Assert.All(points, point => Assert.Equal([0, 4], point.Get(Budgets)));
    }

    [Fact]
    public void AListOfMaps_VariesItsKeysTogether()
    {
        var points = Load("cut: { band: [{ low: 4, high: 8 }, { low: 13 }, none] }").Points;

        Assert.Equal([(4, 8), (13, 30), (-1.0, 30.0)], points.Select(point => (point.GetOr(Low, -1), point.Get(High))));
    }

    [Fact]
    public void Overrides_BeatMethods_WhichBeatTheFile_WhichBeatsItsParent()
    {
        _folder.Write("base/parent.yaml", "name: parent\ncut: { band: { low: [1, 2], high: 3 } }\nfit: { model: wAR }");
        var points = Load("extends: base/parent.yaml\ncut.band.low: 5\nmethods: [{ fit.model: LDA, cut.band.high: 7 }, {}]", "cut.band.high=9").Points;

        Assert.Equal(
            [("parent", 5, 9, "LDA"), ("parent", 5.0, 9.0, "wAR")],
            points.Select(point => (point.Get(Name), point.Get(Low), point.Get(High), point.Get(Model))));
    }

    [Fact]
    public void EqualValues_GiveEqualSettings_HoweverTheyAreTyped() => Assert.Equal(
        Load("cut: { band: { low: 8 } }\nfit: { model: wAR, budgets: [4] }").Points[0].Only(Known).ToJson(),
        Load("FIT:\n  Budgets: 4\n  model: \"war\"\nCut.Band: { high: 3e1, low: 8.0 }").Points[0].Only(Known).ToJson());

    [Fact]
    public void ResolvedYaml_LoadsAsTheSamePoints_WhateverTheText()
    {
        var first = Load("name: \"a: \\\"b\\\" #c\\n=d 脑\"\nfit: { model: [LDA, wAR] }\nexpect: [{ name: x, value: 0.5 }]");

        Assert.Equal(first.Points.Select(point => point.ToJson()), Load(first.ToYaml()).Points.Select(point => point.ToJson()));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void AnyUsualEncoding_ReadsAlike(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = encoding.GetBytes("name: Müller\r\n\r\nfit:\r\n  model: wAR\r\n");
        foreach (var bytes in new[] { text, [.. encoding.GetPreamble(), .. text] })
        {
            File.WriteAllBytes(_folder["m.yaml"], bytes);
            var point = Manifest.Load(_folder["m.yaml"], Known, []).Points[0];
            Assert.Equal(("Müller", "wAR"), (point.Get(Name), point.Get(Model)));
        }
    }

    [Fact]
    public void AStrayLegacyByte_LeavesTheOtherAccents_AndLegacyPairsStayLegacy()
    {
        Assert.Equal("Müller, café", TextDecoding.Decode([.. "Müller, caf"u8, 0xE9]));
        Assert.Equal("„Fuß“", TextDecoding.Decode([0x84, .. "Fu"u8, 0xDF, 0x93]));
    }

    [Fact]
    public void ARelativePath_StartsAtTheManifest_IfItIsThere()
    {
        _folder.Write("near/file", "");

        Assert.Equal(_folder["near"], Load("load: { path: near }").Points[0].Get(Source));
        Assert.Equal("far", Load("load: { path: far }").Points[0].Get(Source));
    }

    [Theory]
    [InlineData("name: a\nfit:\n  modle: LDA", "line 3: unknown key 'fit.modle'. Did you mean 'fit.model'?")]
    [InlineData("fti: { model: LDA }", "line 1: unknown key 'fti'. Did you mean 'fit'?")]
    [InlineData("cut: { model: LDA }", "Did you mean 'fit.model'?")]
    [InlineData("fit: { model: [LDA, wRA] }", "fit.model cannot be 'wRA'. Did you mean 'wAR'?")]
    [InlineData("fit: { budgets: [1.5] }", "takes a whole number of at least 0, not '1.5'")]
    [InlineData("cut: { band: { low: .nan } }", "takes a number")]
    [InlineData("cut:\n  band:\n    low: 0,5", "Write decimals with a point")]
    [InlineData("cut: { band: { low: 0,5 } }", "decimal comma")]
    [InlineData("cut: { band: 8 }", "cut.band takes a map with the keys low, high")]
    [InlineData("fit: { model: [] }", "empty list")]
    [InlineData("name: [a, b]", "cannot be a grid")]
    [InlineData("methods: [{ name: a }]", "holds for the whole study")]
    [InlineData("name: a\nname: b", "line 2: 'name' was already given")]
    [InlineData("expect: [{ valeu: 1 }]", "Did you mean 'value'?")]
    [InlineData("fit:\n\tmodel: LDA", "Indent with spaces")]
    [InlineData("name: a\nfit:\n  model: LDA\n\ncut:\n\tband: none", "line 6")]
    [InlineData("fit: { model: LDA", "not valid YAML")]
    [InlineData("", "the manifest is empty")]
    [InlineData("just words", "a manifest is a map")]
    [InlineData("name: a\n---\nname: b", "second YAML document")]
    [InlineData("extends: m.yaml", "leads back to this file")]
    [InlineData("extends: gone.yaml", "no manifest 'gone.yaml'")]
    public void AMistake_IsNamedWithItsFile(string yaml, string message)
    {
        var error = Assert.Throws<InputException>(() => Load(yaml));

        Assert.StartsWith(_folder["m.yaml"], error.Message);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void AMistakenOverride_IsNamedByItsFlag() =>
        Assert.StartsWith("--set fit.budget: unknown key", Assert.Throws<InputException>(() => Load("name: a", "fit.budget=4")).Message);

    [Fact]
    public void AliasesAndNesting_AreBounded()
    {
        var bomb = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));

        Assert.Contains("aliases", Assert.Throws<InputException>(() => Load(bomb)).Message);
        Assert.Contains("nested", Assert.Throws<InputException>(() => Load($"name: {new string('[', 200)}{new string(']', 200)}")).Message);
    }

    [Fact]
    public void NarrowedSettings_RefuseToGiveAnyOther() =>
        Assert.Throws<InvalidOperationException>(() => Load("fit: { model: wAR }").Points[0].Only(Low).Get(Model));

    private Manifest Load(string yaml, params string[] overrides) =>
        Manifest.Load(_folder.Write("m.yaml", yaml), Known, overrides.Select(Manifest.ParseOverride));
}
