using BciPipeline.Datasets.Guessing;

namespace BciPipeline.Datasets.Tests;

public sealed class GuessTests
{
    [Theory]
    [InlineData("P01/P01R1.edf P01/P01R2.edf P02/P02R1.edf", "{subject}/{subject}R{run}.edf")]
    [InlineData("day1/anna_2.bdf day2/anna_1.bdf day1/ben_1.bdf", "day{session}/{subject}_{run}.bdf")]
    [InlineData("mi_run-1_sub-07.gdf mi_run-2_sub-07.gdf mi_run-1_sub-08.gdf", "mi_run-{run}_sub-{subject}.gdf")]
    [InlineData("a/1/1.set a/1/2.set a/2/1.set b/1/1.set", "{subject}/{session}/{run}.set")]
    [InlineData("anna_run1.edf anna_run2.edf", "{subject}_run{run}.edf")]
    [InlineData("anna/first_try.edf ben/again.edf", "{subject}/**/*.edf")]
    [InlineData("only.mat", "{subject}.mat")]
    public void Pattern_FollowsWhatVaries(string paths, string pattern) =>
        Assert.Equal(pattern, PatternGuess.Of(paths.Split(' ')));

    [Theory]
    [InlineData("t0:30 t1:16 t2:14", "t1", "t2")]
    [InlineData("768:80 769:40 770:40 781:80", "769", "770")]
    [InlineData("block_1:1 block_2:1 cue_down:20 cue_up:20 end:40 fixation:40", "cue_down", "cue_up")]
    public void Classes_AreABalancedPairOfLikeNames(string counts, string first, string second) => Assert.Equal(
        (first, second), ClassGuess.Of(
            counts.Split(' ').Select(entry => entry.Split(':')).ToDictionary(entry => entry[0], entry => int.Parse(entry[1]))));
}
