using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary>
/// Plays the new user, who labels some trials in each repeat. Its draws are all that a method gets of the target's labels,
/// and every method gets the same.
/// </summary>
public static class Calibration
{
    private static readonly ArtifactKind<Draw[]> Kind = new(StageNames.Adapt, "draws", 1, Read);

    /// <returns>Null if no budget is above 0, so that no label of the target is in the method's lineage.</returns>
    public static Unit<Draw[]>? Plan(WorkGraph graph, Domain target, int classes, Settings settings)
    {
        var budgets = settings.Get(AdaptSettings.Labelled).Where(budget => budget > 0).ToList();
        if (budgets.Count == 0)
        {
            return null;
        }

        var trials = target.Trials.Length;
        if (budgets[^1] >= trials)
        {
            throw settings.Error(
                AdaptSettings.Labelled, $"a budget of {budgets[^1]} labelled trials leaves none to test: {target.Name} has "
                + $"{trials}. Keep {AdaptSettings.Labelled} below {trials}, or add runs.");
        }

        if (budgets[0] < classes)
        {
            throw settings.Error(AdaptSettings.Labelled,
                $"a budget of {budgets[0]} cannot hold all {classes} classes. "
                + $"In {AdaptSettings.Labelled}, use 0 or at least {classes}.");
        }

        var own =
            settings.Only(StudySettings.Seed, AdaptSettings.Repeats, AdaptSettings.Draws).With(AdaptSettings.Labelled, budgets);
        return graph.Add(Kind, target.Name, own, [target.Labels], context => Write(context, context.Read(target.Labels)));
    }

    private static void Write(UnitContext context, Labels labels)
    {
        var (budgets, repeats) = (context.Settings.Get(AdaptSettings.Labelled), context.Settings.Get(AdaptSettings.Repeats));
        var order = context.Settings.Get(AdaptSettings.Draws);
        var draws = Draw.Random(labels.Values, labels.Classes.Count, budgets, repeats, context.Random("draws"), order);
        context.Output.WriteArray<int>("trials", [.. draws.SelectMany(draw => draw.Trials)], draws.Length, budgets[^1]);
        context.Output.WriteArray<int>("labels", [.. draws.SelectMany(draw => draw.Labels)], draws.Length, budgets[^1]);
    }

    private static Draw[] Read(Artifact artifact)
    {
        var ((trials, shape), (labels, _)) = (artifact.ReadArray<int>("trials"), artifact.ReadArray<int>("labels"));
        return [.. trials.Chunk(shape[1]).Zip(labels.Chunk(shape[1]), (drawn, classes) => new Draw(drawn, classes))];
    }
}
