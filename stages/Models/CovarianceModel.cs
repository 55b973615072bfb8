using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Decoding;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Models;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Models;

/// <summary>A method on covariances, as it stands at a budget of 0 labelled trials.</summary>
internal sealed class CovarianceModel : IModelKind
{
    private static readonly ArtifactKind<JsonNode> Kind =
        new(StageNames.Train, "decoder", 1, artifact => artifact.ReadJson("decoder"));

    public string Name => "covariance";

    public Setting Selector => TrainSettings.Classifier;

    public ModelPlan Plan(StudyPlan plan, Method method)
    {
        var point = TunedMethods.Candidates(plan, [method])[method].ToList() is [var only]
            ? only
            : throw new InputException($"{method.Name} chooses its settings anew in each fold. Give the values that you want, "
                + $"with --set {TrainSettings.Tune}=null and a --set for each key that it names.");
        RefuseIfPersonal(point, method.Name);

        var (prepared, classes) = (PreprocessStage.Plan(plan.Graph, plan.Cohort, point.Settings), plan.Cohort.Classes.Count);
        List<Domain> domains = [.. prepared.Subjects.Select(subject => new Domain(subject))];
        var memory = CovarianceChecks.Memory(point, prepared, domains.Sum(domain => domain.Trials.Length));
        var sources = new FoldPlanner(plan.Graph, classes, point.Settings).Sources("all", domains);
        var settings = point.Settings.Only(point.Keys.Except(Splits.KeysOf(point.Settings)))
            .With(PreprocessSettings.Channels, prepared.Channels)
            .With(PreprocessSettings.Rate, prepared.Rate);
        if (point.Has(Traits.ReadsFilters))
        {
            settings = settings.With(TrainSettings.Filters, point.Hyperparameters.Filters);
        }

        var unit = plan.Graph.Add(Kind, "all", settings, [.. sources.SelectMany(source => source.Units)], Fit, memory);
        return new(settings, unit, results => results.Read(unit));

        void Fit(UnitContext context)
        {
            var bands = sources.Select(source => source.Read(context, classes, prepared.Channels.Count));
            var decoder = Decoder.Fit([.. bands], point.Spatial.Create(point.Hyperparameters), point.Head, context.Cancellation);
            context.Output.WriteJson("decoder", DecoderJson.Write(decoder));
        }
    }

    public float[] Predict(ExportedModel model, NewTrials trials, NewTrials? calibration, CancellationToken cancellation) =>
        Predict(model, trials.Trials, calibration?.Trials, cancellation);

    private static float[] Predict(ExportedModel model, Trials trials, Trials? calibration, CancellationToken cancellation)
    {
        var (method, alignment) = (new CovarianceMethod(model.Settings), model.Settings.Get(AlignSettings.Method));
        if (alignment.Name != "none" && calibration is null && (method.Access != Access.Transductive || trials.Count < 2))
        {
            throw new InputException(
                (trials.Count < 2
                    ? "One trial is too few to align by."
                    : $"{model.Method} may not align by the trials that it predicts.")
                + " Give another recording of the same user with --calibration.");
        }

        List<CovarianceSet> bands = [.. FeatureSettings.BandsOf(model.Settings).Select(band =>
        {
            var covariances = AlignStage.Covariances(trials, model.Settings, band, cancellation);
            var reference =
                calibration is null ? covariances : AlignStage.Covariances(calibration, model.Settings, band, cancellation);
            return alignment.Method.Fit(reference, cancellation).Apply(covariances);
        })];
        var logOdds = DecoderJson.Read(model.Weights, model.Classes.Count).LogOdds(bands, method.Head);
        return Array.ConvertAll(logOdds.Values, value => (float)value);
    }

    private static void RefuseIfPersonal(CovarianceMethod method, string name)
    {
        if (method.Has(Traits.NeedsLabelledTarget))
        {
            throw new InputException($"{name} learns from labelled trials of the new user, so it cannot be fitted beforehand. "
                + "Export a method that has a result at 0 labelled trials, such as EA-CCSP-CLDA or EA-CCSP-wAR.");
        }

        if (method.Spatial.Traits.HasFlag(Traits.NeedsTestTrials))
        {
            throw new InputException($"{name} fits its filter to the new user's trials, so it has no weights beforehand. "
                + "Add the user to the study's data, or export another method, such as PS-TS-LR.");
        }
    }
}
