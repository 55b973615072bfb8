using BciPipeline.Common;
using BciPipeline.Datasets.Layouts.Public;

namespace BciPipeline.Datasets.Tests;

public class EegmmidbTests
{
    private static string Root => Repository.Shared("data/eegmmidb");

    [Theory]
    [InlineData("left_hand right_hand", new[] { 4, 8, 12 })]
    [InlineData("rest left_hand", new[] { 4, 8, 12 })]
    [InlineData("rest imagery", new[] { 4, 8, 12 })]
    [InlineData("both_hands feet", new[] { 6, 10, 14 })]
    [InlineData("left_hand+right_hand feet", new[] { 4, 6, 8, 10, 12, 14 })]
    [InlineData("executed_left_hand executed_right_hand", new[] { 3, 7, 11 })]
    [InlineData("eyes_open eyes_closed", new[] { 1, 2 })]
    public void Runs_FollowFromTheClasses(string classes, int[] runs) =>
        Assert.Equal(runs, new Eegmmidb().RunsFor(classes.Split(' ')));

    [Theory]
    [InlineData("1", "2")]
    [InlineData("S001", "s002")]
    [InlineData("1-2")]
    public void Subjects_AreChosenByNameNumberOrRange(params string[] subjects) =>
        Assert.Equal(
            ["S001", "S002"], new Dataset(Root, new() { Subjects = subjects, Runs = [4] }).Files.Select(file => file.Subject));

    [Fact]
    public void Cues_AreNamedByTheRun()
    {
        var dataset = new Dataset(Root, new() { Subjects = ["1"], Runs = [4, 6] });
        var runs = dataset.Files.SelectMany(dataset.Read).ToList();
        Assert.Equal(["rest", "right_hand", "rest", "left_hand"], runs[0].Cues.Take(4).Select(cue => cue.Task));
        Assert.Equal(["both_hands", "feet", "rest"], runs[1].Cues.Select(cue => cue.Task).Distinct().Order());
        Assert.Equal("FC5", runs[0].Channels[0].Name);
    }

    [Fact]
    public void SubjectsWithoutTheRuns_AreLeftOutWithANotice_OrRefusedIfNamed()
    {
        var feet = new Selection { Classes = ["both_hands", "feet"] };
        Assert.Contains("Left out S006", Assert.Single(new Dataset(Root, feet).Notices));
        Assert.Contains(
            "S006", Assert.Throws<InputException>(() => new Dataset(Root, feet with { Subjects = ["5", "6"] })).Message);
    }

    [Fact]
    public void UnknownSubjectOrRun_IsRefused()
    {
        Assert.Contains(
            "no subject 17", Assert.Throws<InputException>(() => new Dataset(Root, new() { Subjects = ["17"] })).Message);
        Assert.Contains("no run 15", Assert.Throws<InputException>(() => new Dataset(Root, new() { Runs = [4, 15] })).Message);
    }
}
