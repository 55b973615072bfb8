using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Formats.Npy;
using static BciPipeline.Stages.Tests.Transfer.SimulatedCohorts;

namespace BciPipeline.Stages.Tests.Transfer;

/// <summary>A program of the user's as a method. Most are shell scripts, which start far faster than Python.</summary>
[Collection<SharingCohorts>]
public sealed class CommandTests(SimulatedCohorts cohorts) : IDisposable
{
    private const int Trials = 2 * TrialsInARun;

    private readonly StudyRunner _runner = cohorts.Runner;
    private readonly TemporaryFolder _own = new();

    public void Dispose() => _own.Dispose();

    [Fact]
    public void TheShippedExample_IsAboveChance()
    {
        Python.Run(["-c", "import sklearn"]);
        var command = Command(Python.Executable, Repository.File("examples/tangent_svm.py"));

        var predicted = _runner.Predict(
            cohorts.WithEffect, $"{command}, align.method: EA, adapt: {{ access: labelled, labelled: [12] }}", Target).Single();

        Assert.Equal("EA-tangent_svm", predicted.Method);
        Assert.InRange(predicted.Hits.Count(hit => hit), 27, Trials - 12);
    }

    [Theory]
    [InlineData("covariances", 13)]
    [InlineData("trials", 480)]
    public void ACommand_IsHandedTheSameFiles_WhateverTheTestLabels(string input, int columns)
    {
        NpyFile.Write<int>(_own["answer.npy"], new int[Trials - 8]);
        var script = Script($"""cp -r "$2" "$1"; cp '{_own["answer.npy"]}' "$2/predictions.npy" """);
        foreach (var (data, copy) in new[] { (cohorts.WithEffect, "first"), (cohorts.WithOtherLabels, "second") })
        {
            var command = Command("sh", script, _own[copy]);
            _runner.Predict(data, $"{command}, train.command-input: {input}, align.method: EA, adapt.labelled: [8]", Target);
        }

        string[] files =
            [.. Directory.GetFiles(_own["first"]).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
        Assert.Equal(
            ["calibration-labels.npy", "calibration.npy", "source-labels.npy",
                "source-subjects.npy", "source.npy", "task.json", "test.npy"], files);
        Assert.All(
            files, file => Assert.Equal(File.ReadAllBytes(_own[$"first/{file}"]), File.ReadAllBytes(_own[$"second/{file}"])));
        Assert.Equal([5 * Trials, 13, columns], NpyFile.Read<double>(_own["first/source.npy"]).Shape);
        Assert.Equal([Trials - 8, 13, columns], NpyFile.Read<double>(_own["first/test.npy"]).Shape);
        Assert.Equal(8, (int)JsonNode.Parse(File.ReadAllText(_own["first/task.json"]))!["labelled"]!);
    }

    [Theory]
    [InlineData("covariances", "transductive")]
    [InlineData("trials", "labelled")]
    public void ACommand_GetsTheDrawsAndAlignmentOfTheBuiltInMethods(string input, string access)
    {
        Python.Run(["-c", "import scipy"]);
        var shared = $"align.method: EA, adapt: {{ access: {access}, labelled: [8], draws: random, repeats: 2 }}";
        var command = Command(Python.Executable, "-B", Repository.File("tests/Stages/Transfer/oracle.py"));

        var own = _runner.Predict(cohorts.WithEffect, $"{command}, train.command-input: {input}, {shared}", Target);

        var builtIn = _runner.Predict(cohorts.WithEffect, shared, Target);
        Assert.Equal(builtIn.Select(each => each.Set.Trials.ToArray()), own.Select(each => each.Set.Trials.ToArray()));
        Assert.Equal(
            builtIn.SelectMany(each => each.Set.LogOdds.ToArray()),
            own.SelectMany(each => each.Set.LogOdds.ToArray()),
            (expected, actual) => Math.Abs(expected - actual) < 2e-3);
    }

    [Fact]
    public void WithoutTheFlag_NothingRuns() => Assert.Contains("add --allow-commands", Assert.Throws<InputException>(
        () => _runner.Plan(cohorts.WithEffect, Command("true"), allowCommands: false)).Message);

    [Fact]
    public void Arguments_StayText()
    {
        var text = "a b; $(echo c) * \"d\" ~";

        Assert.Contains($"| {text}", Failure(Command("sh", Script("""echo "$1"; exit 1"""), text)));
    }

    [Fact]
    public void FinishedFolds_AreKept_AndAnEditedScriptRunsAgain()
    {
        NpyFile.Write<int>(_own["answer.npy"], new int[Trials]);
        var body = $"""cd '{_own.Path}'; echo >> calls; [ $(wc -l < calls) -ne 3 ] || exit 1; cp answer.npy "$1/predictions.npy" """;
        var command = Command("sh", Script(body));
        Assert.Throws<UnitFailedException>(() => _runner.Predict(cohorts.WithEffect, command));

        _runner.Predict(cohorts.WithEffect, command);
        Assert.Equal(4, _runner.Made.Count);

        Script(body + "# edited");
        _runner.Predict(cohorts.WithEffect, command);
        Assert.Equal(6, _runner.Made.Count);
    }

    [Theory]
    [InlineData("echo broken >&2; exit 3", "ended with exit code 3. Finished folds are kept. Its last output:\n  | broken")]
    [InlineData("true", "wrote no predictions.npy")]
    [InlineData("echo 0,1 > $1/predictions.npy", "no plain array of numbers")]
    [InlineData("cp $1/source-labels.npy $1/predictions.npy", "the shape (240), not (48, 2) or (48,)")]
    public void ACommandThatGoesWrong_GetsAMessage(string body, string message) =>
        Assert.Contains(message, Failure(Command("sh", Script(body))));

    [Theory]
    [InlineData(2, 1, "the value 2, which is no class")]
    [InlineData(0.9, 2, "not probabilities that sum to 1")]
    [InlineData(double.NaN, 2, "not probabilities that sum to 1")]
    public void ImpossibleValues_AreRefused(double value, int columns, string message)
    {
        NpyFile.Write<double>(
            _own["answer.npy"], [.. Enumerable.Repeat(value, Trials * columns)], columns == 1 ? [Trials] : [Trials, columns]);

        Assert.Contains(message, Failure(Command("sh", Script($"""cp '{_own["answer.npy"]}' "$1/predictions.npy" """))));
    }

    [Fact]
    public void ACommandThatHangs_IsEnded() =>
        Assert.Contains("gave no answer in 0.2 s", Failure($"{Command("sh", Script("sleep 600"))}, train.command-timeout: 0.2"));

    [Fact]
    public void AMissingProgram_IsNamed() =>
        Assert.Contains("'python3 method.py' cannot be started", Failure(Command("python3 method.py")));

    [Fact]
    public void ACommandThatLearnsFromTheTestTrials_IsFoundOut()
    {
        Python.Run(["-c", "import numpy"]);
        var script = _own.Write("median.py", """
            import sys, numpy as np
            power = np.load(sys.argv[1] + "/test.npy")[:, 0, 0]
            share = power / power.sum()
            np.save(sys.argv[1] + "/predictions.npy", np.array([share, 1 - share]).T)
            """);

        Assert.Contains("half of the test trials", Failure($"{Command(Python.Executable, script)}, adapt.access: none"));
    }

    private static string Command(params string[] arguments) =>
        $"train.classifier: null, train.command: [{string.Join(", ", arguments.Select(ValueKind.Quote))}]";

    private string Script(string body) => _own.Write("method.sh", body);

    private string Failure(string settings) => Assert.IsType<InputException>(
        Assert.Throws<UnitFailedException>(() => _runner.Predict(cohorts.WithEffect, settings, Target)).InnerException).Message;
}
