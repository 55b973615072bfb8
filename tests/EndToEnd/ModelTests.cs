using System.Text.Json.Nodes;

namespace BciPipeline.EndToEnd.Tests;

/// <summary><c>export</c> and <c>predict</c> as a user meets them.</summary>
public sealed class ModelTests(ModelTests.Exported exported) : IClassFixture<ModelTests.Exported>
{
    private readonly Sandbox _sandbox = exported.Sandbox;

    private string Recording => _sandbox.Recordings()[0];

    private string Model => File.ReadAllText(_sandbox.Folder["model.json"]);

    [Fact]
    public void ANewUsersTrials_AreDecodedAboveChance_FromAModelSavedInAnyWay()
    {
        _sandbox.Succeed("predict", "model.json", Recording, "--out", "predicted.csv");
        var indented = JsonNode.Parse(Model)!.ToJsonString(new() { WriteIndented = true, NewLine = "\r\n" });
        File.WriteAllText(_sandbox.Folder["resaved.json"], indented, System.Text.Encoding.Unicode);

        var rows = _sandbox.Table("predicted.csv");
        Assert.Equal(24, rows.Count);
        Assert.InRange(rows.Count(row => row["event"] == row["predicted"]), 18, 24);
        Assert.Equal(
            File.ReadAllText(_sandbox.Folder["predicted.csv"]), _sandbox.Succeed("predict", "resaved.json", Recording).Output);
    }

    [Fact]
    public void OtherEvents_CanStartTheTrials_AndAnotherRecordingCanAlignThem()
    {
        var usual = _sandbox.Succeed("predict", "model.json", Recording, "--events", "rest").Output;

        Assert.Contains(",rest,", usual);
        Assert.NotEqual(usual, _sandbox.Succeed(
            "predict", "model.json", Recording, "--events", "rest", "--calibration", _sandbox.Recordings()[1]).Output);
    }

    [Fact]
    public void ARecordingThatLacksAChannel_IsRefused()
    {
        var bytes = File.ReadAllBytes(Recording);
        "Oz "u8.CopyTo(bytes.AsSpan(bytes.AsSpan().IndexOf("CPz"u8)));
        File.WriteAllBytes(_sandbox.Folder["other-cap.edf"], bytes);

        Assert.Contains(
            "other-cap.edf lacks 1 of the model's 13 channels: CPz.", _sandbox.Refuse("predict", "model.json", "other-cap.edf"));
    }

    [Theory]
    [InlineData("\"subjects\":3", "\"subjects\":4", "its checksum does not match")]
    [InlineData("\"format_version\":1", "\"format_version\":2", "is a model of format 2")]
    [InlineData("\"weights\":{", "\"weights\":", "cut short or garbled")]
    [InlineData("bci-pipeline-model", "something-else", "is not a model")]
    public void AnAlteredModel_IsRefused(string from, string to, string message) =>
        Assert.Contains(
            message, _sandbox.Refuse("predict", _sandbox.Folder.Write("altered.json", Model.Replace(from, to)), Recording));

    [Theory]
    [InlineData("--events T9", "Name the events that do with --events")]
    [InlineData("--set ingest.events={left_hand:\ttongue,right_hand:\tfeet}", "has no event that starts a trial")]
    [InlineData("--set train.filters=4", "cannot be 'train.filters'")]
    [InlineData("--out model.json", "one of the inputs")]
    public void ABadOption_IsRefused(string options, string message) =>
        Assert.Contains(message, _sandbox.Refuse(["predict", "model.json", Recording, .. options.Split(' ')]));

    [Fact]
    public void AStudyOfManyMethods_NeedsOneNamed() =>
        Assert.Contains("Choose it with --method", _sandbox.Refuse("export", SmallStudy.Manifest));

    public sealed class Exported : IDisposable
    {
        public Exported() =>
            Sandbox.Succeed("export", SmallStudy.Manifest, "--method", "EA-CCSP-wAR", "--set", "ingest.exclude=[1]");

        internal Sandbox Sandbox { get; } = SmallStudy.Create();

        public void Dispose() => Sandbox.Dispose();
    }
}
