using BciPipeline.Decoding;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>Networks that decode all of a new user's trials offline, without a label of theirs (Wu et al.).</summary>
internal sealed class NetworkFamily : IMethodFamily
{
    private static readonly Setting[] Read = [NetworkSettings.Network, .. SignalMethods.Read];

    public Setting Selector => NetworkSettings.Network;

    public IEnumerable<Setting> Settings => Read;

    public IEnumerable<MethodPart> Parts => SignalMethods.Networks(Selector);

    public Method? Define(Settings point)
    {
        var network = point.Get(NetworkSettings.Network);
        if (point.Has(WindowSettings.Length))
        {
            throw point.Error(
                WindowSettings.Length, $"{Selector} decodes whole trials. For sliding windows, use replay.decoder.");
        }

        if (point.Get(TrainSettings.Split) == Split.WithinSubject)
        {
            throw point.Error(
                TrainSettings.Split, $"{Selector} gets no label of the target. Within a subject, use replay.decoder.");
        }

        var access = SignalMethods.AccessOf(point, Access.Transductive);
        var adaptation = point.Get(AdaptationSettings.Method);
        string?[] parts = [SignalMethods.AlignmentName(point), network, adaptation == Adaptation.None ? null : adaptation.Name];
        var name = parts is ["EA", "EEGNet", "MCC"] ? "MCC" : string.Join('-', parts.OfType<string>());
        return new(name, access, point.WithPublishedDefaults(network).With(AdaptSettings.Access, access).Narrowed(Read));
    }

    public Findings Plan(StudyPlan plan, IReadOnlyList<Method> methods) => new(
        [.. SignalMethods.Folds(plan, methods, NetworkSettings.Network).Select(
            each => Plan(each.Named, each.Method, each.Fold))]);

    private static Outcome Plan(Method named, SignalMethod method, DomainFold fold)
    {
        var (subject, indices) = (fold.Target.Subject, fold.Target.Trials);
        var trials = LabelledTrials.ChooseTrials(method.Graph, subject, indices);
        TargetAccess target = named.Access == Access.None ? new UnseenTarget() : new UnlabelledTarget(trials);
        var networks = Enumerable.Range(0, method.Settings.Get(TrainSettings.Repeats)).Select(repeat =>
        {
            var sources = RunDivision.Sources(method, fold.Name, fold.Sources, repeat, byRole: false);
            return NetworkAdaptation.Plan(method, fold.Name, sources, target, repeat);
        }).ToList();
        var predictions = new MethodPredictions(named, NetworkAdaptation.Predict(method, networks, trials, indices), Variant: "");
        return EvaluateStage.Score(method.Graph, subject.Name, fold.Session, subject.Labels, [predictions])
            .WithNetworks(named, networks);
    }
}
