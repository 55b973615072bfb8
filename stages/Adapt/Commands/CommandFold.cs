using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Decoding;
using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt.Commands;

/// <summary>
/// One fold of a command. Each draw and budget is a call of its own, since the labels of one draw are test labels of another.
/// </summary>
internal sealed class CommandFold
{
    private const int TaskVersion = 1;

    /// <summary>How far rounding may move a probability when the other test trials are taken away.</summary>
    private const double Tolerance = 1e-3;

    private static readonly ArtifactKind<Predictions> Kind = Predictions.Kind(StageNames.Adapt, "command-predictions", 1);

    private readonly UserCommand _command;
    private readonly PreparedCohort _prepared;
    private readonly IReadOnlyList<string> _classes;
    private readonly IReadOnlyList<CommandDomain> _sources;
    private readonly CommandDomain _target;
    private readonly Unit<Draw[]>? _draws;
    private readonly Unit<Whitener[]>? _references;
    private readonly bool _needsBudget;

    /// <param name="own">What the unit reads: the seed, the access, the budgets, and what tells the command from others.</param>
    public CommandFold(StudyPlan plan, Method method, PreparedCohort prepared, DomainFold fold, Settings own)
    {
        var (graph, settings) = (plan.Graph, method.Settings);
        var (isAligned, seesAll) = (settings.Get(AlignSettings.Method).Name != "none", method.Access == Access.Transductive);
        (_prepared, _classes, _needsBudget) = (prepared, plan.Cohort.Classes, TransferKeys.NeedsBudget(settings));
        _command =
            new(method.Name, settings.Get(CommandSettings.Command), TimeSpan.FromSeconds(settings.Get(CommandSettings.Timeout)));
        _sources = [.. fold.Sources.Select(source => CommandDomain.Plan(graph, source, settings, isAligned))];
        _target = CommandDomain.Plan(graph, fold.Target, settings, isAligned && seesAll);
        _draws = Calibration.Plan(graph, fold.Target, _classes.Count, settings);
        _references = isAligned && !seesAll ? References.Plan(graph, _target.Covariances, _draws!, settings) : null;
        Unit?[] inputs =
            [_draws, _references, .. _target.Units, .. _sources.SelectMany(each => each.Units.Append(each.Domain.Labels))];

        // The source as the tool holds it, and as the command is likely to.
        var memory = 16L * fold.Sources.Sum(source => source.Trials.Length) * prepared.Channels.Count * Columns;
        Unit = graph.Add(Kind, fold.Name, fold.Target.Mark(own), [.. inputs.OfType<Unit>()], Run, memory);
    }

    public Unit<Predictions> Unit { get; }

    private int Columns => _target.Input == CommandInput.Trials ? _prepared.Samples : _prepared.Channels.Count;

    private void Run(UnitContext context)
    {
        using var folder = new CommandFolder(_prepared.Channels.Count, Columns, _classes.Count);
        WriteSource(context, folder);
        List<PredictionSet> sets = [];
        var isChecked = context.Settings.Get(AdaptSettings.Access) == Access.Transductive;
        foreach (var (repeat, draw, reference) in Calibrations(context))
        {
            var tested = draw.Rest(_target.Domain.Trials.Length);
            var probabilities = Call(tested);
            if (!isChecked && tested.Length > 1)
            {
                int[] half = [.. Enumerable.Range(0, tested.Length / 2).Select(row => (2 * row) + 1)];
                RefuseIfChanged(probabilities.SelectRows(half), Call(Array.ConvertAll(half, row => tested[row])));
                isChecked = true;
            }

            sets.Add(new("", draw.Trials.Length, repeat, _target.Domain.Locate(tested), CommandFolder.LogOdds(probabilities)));

            Matrix Call(int[] trials)
            {
                folder.WriteTask(Describe(context, repeat, draw));
                folder.WriteTrials("calibration", draw.Trials.Length, _target.Read(context, draw.Trials, reference));
                folder.WriteNumbers("calibration-labels", draw.Labels);
                folder.WriteTrials("test", trials.Length, _target.Read(context, trials, reference));
                _command.Run(folder.Path, context.Cancellation);
                return folder.ReadProbabilities(_command.Name, trials.Length);
            }
        }

        new Predictions(_classes.Count, [.. sets.OrderBy(set => set.Labelled)]).Write(context.Output);
    }

    private void WriteSource(UnitContext context, CommandFolder folder)
    {
        int[] labels = [.. _sources.SelectMany(source => context.Read(source.Domain.Labels).Values)];
        var trials = _sources.SelectMany(source => source.Read(context, Enumerable.Range(0, source.Domain.Trials.Length)));
        folder.WriteTrials("source", labels.Length, trials);
        folder.WriteNumbers("source-labels", labels);
        folder.WriteNumbers(
            "source-subjects", [.. _sources.SelectMany((source, index) => source.Domain.Trials.Select(_ => index))]);
    }

    private IEnumerable<(int Repeat, Draw Draw, Whitener? Reference)> Calibrations(UnitContext context)
    {
        var budgets = context.Settings.Get(AdaptSettings.Labelled);
        var references = _references is null ? null : context.Read(_references);
        var labelled = Fold.Calibrations(_draws is null ? [] : context.Read(_draws), budgets)
            .Select((each, index) => (each.Repeat, each.Draw, references?[index]));
        return budgets[0] == 0 && !_needsBudget ? labelled.Prepend((0, Draw.Empty, null)) : labelled;
    }

    private JsonObject Describe(UnitContext context, int repeat, Draw draw) => new()
    {
        ["format_version"] = TaskVersion,
        ["access"] = $"{context.Settings.Get(AdaptSettings.Access)}".ToLowerInvariant(),
        ["input"] = $"{_target.Input}".ToLowerInvariant(),
        ["classes"] = _classes.ToJsonArray(),
        ["channels"] = _prepared.Channels.ToJsonArray(),
        ["rate_hz"] = _prepared.Rate,
        ["labelled"] = draw.Trials.Length,
        ["repeat"] = repeat,
        ["seed"] = context.Random($"command/{repeat}/{draw.Trials.Length}").NextIndex(int.MaxValue),
    };

    /// <summary>Without transductive access, a trial's prediction must not depend on which other trials are tested.</summary>
    private void RefuseIfChanged(Matrix among, Matrix alone)
    {
        if ((among - alone).Values.Any(gap => Math.Abs(gap) > Tolerance))
        {
            throw new InputException(
                $"the predictions of {_command.Name} changed when half of the test trials were taken away. If it "
                + $"learns from them, set '{AdaptSettings.Access}: transductive'; if it is random, seed it from task.json.");
        }
    }
}
