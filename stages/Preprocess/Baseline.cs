using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Decoding.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Preprocess;

/// <param name="Run">An index into the subject's runs.</param>
/// <param name="Task">Null for a piece that is no eye trial.</param>
internal sealed record BaselinePiece(int Run, int Start, int Samples, EyeTask? Task);

/// <summary>
/// The part of a session from which cleaning, alignment and noise are learnt: its eye trials, or else its first minute.
/// </summary>
internal sealed record Baseline(string Session, IReadOnlyList<BaselinePiece> Pieces)
{
    private const int OpeningPieces = 12, OpeningSeconds = 5;

    public bool HasEyeTrials => Pieces[0].Task is not null;

    /// <summary>The run and the sample at which the last piece is over.</summary>
    public (int Run, int Sample) End => Pieces.Max(piece => (piece.Run, piece.Start + piece.Samples));

    /// <param name="runs">
    /// The session's runs by their index, with the headers of the signals that the pieces are taken from.
    /// </param>
    /// <exception cref="SubjectException">The session has no second without missing samples.</exception>
    public static Baseline Find(string subject, IReadOnlyList<(int Index, Run Run)> runs, Settings settings)
    {
        var events = settings.GetOr(CleaningSettings.Events, Settings.Defaults);
        var eyeTrials =
            from each in runs
            from item in each.Run.Events
            from kind in CleaningSettings.EyeLabels
            where events.Get(kind.Labels).Any(label => Classes.Normalise(label) == Classes.Normalise(item.Label))
            select Piece(
                each, item.Onset, item.Duration >= 1 ? item.Duration : events.Get(CleaningSettings.EyeSeconds), kind.Task);
        var opening =
            from each in runs
            from stretch in each.Run.Stretches
            from piece in Enumerable.Range(0, (int)(stretch.Samples / each.Run.Rate / OpeningSeconds) + 1)
            select Piece(each, stretch.Onset + (piece * OpeningSeconds), OpeningSeconds, null);

        var (session, pieces) = (runs[0].Run.Session, eyeTrials.OfType<BaselinePiece>().ToList());
        pieces = pieces.Count > 0 ? pieces : [.. opening.OfType<BaselinePiece>().Take(OpeningPieces)];
        return pieces.Count > 0 ? new(session, pieces) : throw new SubjectException(
            subject, $"{subject}, session {session}: samples are missing throughout. Leave the broken channels out of "
                + "preprocess.channels.");
    }

    /// <summary>A copy of each piece.</summary>
    public List<SignalBlock> Read(Func<int, SignalBlock> signalOfRun) =>
    [
        .. Pieces.GroupBy(piece => piece.Run).SelectMany(pieces =>
        {
            var signal = signalOfRun(pieces.Key);
            return pieces.Select(piece => signal.Slice(piece.Start, piece.Samples).Copy());
        }),
    ];

    private static BaselinePiece? Piece((int Index, Run Run) run, double onset, double seconds, EyeTask? task) =>
        run.Run.Locate(onset, seconds) is var (start, samples) ? new(run.Index, start, samples, task) : null;
}
