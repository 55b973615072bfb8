using System.CommandLine;
using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Models;

namespace BciPipeline.Cli.Models;

internal static class PredictCommand
{
    private static readonly Argument<string> Model = new("MODEL") { Description = "A file that export wrote." };

    private static readonly Argument<string[]> Recordings =
        new("RECORDING") { Description = "One user's files, which are aligned together.", Arity = ArgumentArity.OneOrMore };

    private static readonly Option<string[]> Events = new("--events")
    {
        HelpName = "A,B",
        Description = "The events that start a trial. [default: the cues of the model's classes]",
    };

    private static readonly Option<string[]> Calibration = new("--calibration")
    {
        HelpName = "FILE",
        Description = "A recording of the user to align or adapt by. Only labelled access reads its classes. May be repeated.",
    };

    private static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "key=value",
        Description = "An ingest key, such as ingest.unit, for files that differ from the study's. May be repeated.",
    };

    private static readonly Option<string> Out =
        new("--out") { HelpName = "FILE", Description = "Where the predictions go. [default: standard output]" };

    public static Command Create()
    {
        var command = new Command("predict", "Apply an exported model to the trials or the stream of a new user.")
        {
            Model, Recordings, Events, Calibration, Set, Out,
        };
        StreamPrediction.Options.ToList().ForEach(command.Add);
        command.SetAction(Predict);
        return command;
    }

    private static void Predict(ParseResult parsed)
    {
        var model =
            ExportedModel.Load(parsed.GetRequiredValue(Model), [.. (parsed.GetValue(Set) ?? []).Select(Manifest.ParseOverride)]);
        var (tested, calibrating) = (parsed.GetRequiredValue(Recordings), parsed.GetValue(Calibration) ?? []);
        RefuseToOverwrite(parsed.GetValue(Out), [parsed.GetRequiredValue(Model), .. tested, .. calibrating]);
        Shell.Notify(model.IsSimulated ? ["the model was fitted on simulated data."] : []);
        var (playback, recordings) = (StreamPrediction.PlaybackOf(parsed), Read(tested, model, parsed));
        var calibration = calibrating is [] ? null : NewTrials.Cut(Read(calibrating, model, parsed), model, Shell.Warn);
        if (playback is not null)
        {
            var stream = NewStream.Open(model, recordings, playback, Shell.Warn);
            StreamPrediction.Write(stream, NewCalibration.Apply(model, calibration, Shell.Cancellation), parsed.GetValue(Out));
            return;
        }

        var trials = NewTrials.Cut(recordings, model, Shell.Warn);
        var table = trials.ToCsv(model.Classes, model.Kind.Predict(model, trials, calibration, Shell.Cancellation));
        if (parsed.GetValue(Out) is { } path)
        {
            AtomicFile.WriteText(path, table);
        }
        else
        {
            Console.Write(table);
        }
    }

    private static List<NewRecording> Read(string[] paths, ExportedModel model, ParseResult parsed)
    {
        string[] events =
            [.. (parsed.GetValue(Events) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        return [.. paths.SelectMany(path => NewRecording.Read(path, model, events, Shell.Warn))];
    }

    private static void RefuseToOverwrite(string? output, string[] inputs)
    {
        if (output is not null
            && (Directory.Exists(output) || inputs.Select(Path.GetFullPath).Contains(Path.GetFullPath(output))))
        {
            throw new InputException($"--out {output}: this is a folder or one of the inputs. Name a new file.");
        }
    }
}
