using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Decoding;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate.Streams;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;
using NetworkFile = BciPipeline.Networks.Files.ModelFile;

namespace BciPipeline.Stages.Models;

/// <summary>
/// Networks or RiemannMDM as the source left them. Their adaptation is source-free, so it waits for the new user.
/// </summary>
internal sealed class SignalModel(string name, Setting<string> selector) : IModelKind
{
    private const string Fold = "all";

    private static readonly ArtifactKind<JsonNode> Kind =
        new(StageNames.Train, "signal-decoder", 1, artifact => artifact.ReadJson("decoder"));

    public string Name => name;

    public Setting Selector => selector;

    public ModelPlan Plan(StudyPlan plan, Method named)
    {
        RefuseIfPersonal(named);
        var prepared = PreprocessStage.Plan(plan.Graph, plan.Cohort, named.Settings);
        var isReplayed = selector == ReplaySettings.Decoder;
        var settings = isReplayed ? named.Settings : named.Settings.With(AdaptationSettings.Ensemble, 1);
        var method = new SignalMethod(plan, prepared, settings, settings.Get(selector));
        var sources = RunDivision.Sources(
            method, Fold, [.. prepared.Subjects.Select(subject => new Domain(subject))], repeat: 0, byRole: isReplayed);
        var decoder = PlannedDecoder.Plan(method, Fold, sources, new UnseenTarget(), repeat: 0);
        var unit = plan.Graph.Add(
            Kind, Fold, Settings.None, [.. decoder.Units],
            context => context.Output.WriteJson("decoder", Write(decoder.Read(context))));
        return new(Stored(method.Settings), unit, results => results.Read(unit))
        {
            Subjects = sources.Count,
            Onnx = decoder.Networks is [var only] ? results => results.ArtifactOf(only).PathOf(TrainedNetwork.OnnxName) : null,
        };
    }

    /// <summary>Replays the recordings, and averages the probabilities of each trial's windows as TAcc does.</summary>
    public float[] Predict(ExportedModel model, NewTrials trials, NewTrials? calibration, CancellationToken cancellation)
    {
        var isTransductive = model.Settings.Get(AdaptSettings.Access) == Access.Transductive;
        var decoder = NewCalibration.Apply(model, calibration ?? (isTransductive ? trials : null), cancellation);
        var stream = new NewStream(model, trials.Recordings, trials.Layout, new(ReplayMode.Trials));
        var odds = model.Classes.Count - 1;
        var logOdds = new float[trials.Trials.Count * odds];
        foreach (var windows in stream.Play(decoder, cancellation).GroupBy(decision => decision.Trial))
        {
            var verdict = TrialVerdict.Of([.. windows.SelectMany(decision => decision.LogOdds)], model.Classes.Count);
            NetworkDecoder.ToLogOdds(verdict.Probabilities, logOdds.AsSpan(windows.Key * odds, odds));
        }

        return logOdds;
    }

    public static DecoderModel Read(ExportedModel model)
    {
        var networks = model.Weights["networks"].ToTexts()
            .Select(text => NetworkFile.FromBytes(Convert.FromBase64String(text), $"The network of {model.Method}"));
        var rows = model.Weights["prototypes"].ToArray(row => row.ToArray(value => (double)value));
        var means = rows is [] ? null : new CovarianceSet(new(rows.Length, rows[0].Length, [.. rows.SelectMany(row => row)]));
        return new([.. networks], means is null ? null : new Prototypes(Means: means), Whitener: null);
    }

    private static JsonObject Write(DecoderModel decoder) => new()
    {
        ["networks"] = decoder.Networks.ToJsonArray(network => Convert.ToBase64String(NetworkFile.ToBytes(network))),
        ["prototypes"] = Enumerable.Range(0, decoder.Prototypes?.Means.Count ?? 0)
            .ToJsonArray(label => decoder.Prototypes!.Means.Packed.Row(label).ToArray().ToJsonArray(value => value)),
    };

    /// <summary>Without the keys that divide a study's data and play it.</summary>
    private static Settings Stored(Settings settings)
    {
        var keys = settings.Entries.Select(entry => entry.Key).ToHashSet();
        Setting[] ofStudy =
        [
            .. Splits.KeysOf(settings), .. ReplaySettings.OfPlayback, ReplaySettings.Runs, AdaptationSettings.Runs,
            TrainSettings.Repeats,
        ];
        return settings.Only(Families.Settings.Where(setting => keys.Contains(setting.Key)).Except(ofStudy));
    }

    private static void RefuseIfPersonal(Method method)
    {
        if (method.Settings.Get(TrainSettings.Split) == Split.WithinSubject)
        {
            throw new InputException($"{method.Name} learns from the new user alone, so it cannot be fitted beforehand. "
                + "Export a method across subjects; with --set ingest.subjects=NAME it is fitted on that user.");
        }

        if (method.Settings.Entries.Any(entry => entry.Key == AdaptationSettings.Method.Key)
            && method.Settings.Get(AdaptationSettings.Method) == Adaptation.ClassConfusion)
        {
            throw new InputException($"{method.Name} trains on the source and the new user's trials together, so it has no "
                + "weights beforehand. Add the user to the study's data, or export another method, such as EA-EEGNet.");
        }
    }
}
