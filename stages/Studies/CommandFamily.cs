using BciPipeline.Decoding;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Adapt.Commands;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>A program of the user's, on the folds, draws and alignments of the methods on covariances.</summary>
internal sealed class CommandFamily : IMethodFamily
{
    public Setting Selector => CommandSettings.Command;

    public IEnumerable<Setting> Settings => [.. TransferKeys.All, .. CommandSettings.All];

    public IEnumerable<MethodPart> Parts => [];

    public Method? Define(Settings point)
    {
        point = point.WithDefault(AdaptSettings.Access, Access.Transductive).WithOrderedBudgets();
        Check(point);
        string[] parts = [point.Get(FeatureSettings.Shrinkage).Name, point.Get(AlignSettings.Method).Name];
        var name = string.Join('-', parts.Where(part => part != "none").Append(OwnName(point)));
        return point.Get(AdaptSettings.Labelled)[^1] == 0 && TransferKeys.NeedsBudget(point)
            ? null
            : new(name, point.Get(AdaptSettings.Access), point.Only(TransferKeys.Of(point).Concat(CommandSettings.All)));
    }

    public Findings Plan(StudyPlan plan, IReadOnlyList<Method> methods)
    {
        if (!plan.AllowCommands)
        {
            var line = string.Join(' ', methods[0].Settings.Get(CommandSettings.Command));
            throw methods[0].Settings.Error(
                Selector, $"this manifest would run '{line}'. If you trust it, add --allow-commands.");
        }

        var planner = new CovariancePlanner(plan);
        return new(planner.Score(methods.SelectMany(Predict)));

        IEnumerable<(DomainFold, MethodPredictions)> Predict(Method method)
        {
            var ((prepared, folds), own) = (planner.Split(method.Settings), Identity(method.Settings));
            return folds.Select(
                fold => (fold, new MethodPredictions(method, new CommandFold(plan, method, prepared, fold, own).Unit, "")));
        }
    }

    private static void Check(Settings point)
    {
        TransferKeys.CheckAccess(point);
        if (point.Get(CommandSettings.Command) is [] or ["", ..])
        {
            throw point.Error(
                CommandSettings.Command, $"{CommandSettings.Command} names no program. Give one, as in [python3, method.py].");
        }

        if (point.Get(FeatureSettings.Kind) == FeatureSettings.FilterBank)
        {
            throw point.Error(FeatureSettings.Kind,
                $"a command gets no filter bank. Set '{CommandSettings.Input}: trials', and let it filter them.");
        }

        if (OwnName(point) is var name && (name == "" || name.Contains(',')))
        {
            throw point.Error(
                CommandSettings.Name, $"'{name}' cannot name a method. Give {CommandSettings.Name}, without commas.");
        }
    }

    private static string OwnName(Settings point)
    {
        var arguments = point.Get(CommandSettings.Command);
        return point.GetOr(CommandSettings.Name,
            Path.GetFileNameWithoutExtension(arguments.Skip(1).FirstOrDefault(File.Exists) ?? arguments[0]));
    }

    /// <summary>
    /// An argument that is a file counts by its content, so that editing a script runs it again and moving it does not.
    /// </summary>
    private static Settings Identity(Settings settings) => settings
        .Only(StudySettings.Seed, AdaptSettings.Access, AdaptSettings.Labelled, AlignSettings.Method, CommandSettings.Input)
        .With(CommandSettings.Command, [.. settings.Get(CommandSettings.Command).Select(
            argument => File.Exists(argument) ? $"{Path.GetFileName(argument)} {Fingerprint.OfFile(argument)}" : argument)]);
}
