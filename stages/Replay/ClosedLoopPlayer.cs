using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Decoding.Montages;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Evaluate.Coadaptive;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Replay;

/// <summary>
/// A simulated user behind an amplifier: each tick's samples are made only once the last tick's feedback has been seen, and go
/// through the chain and the features that a recording would.
/// </summary>
internal sealed class ClosedLoopPlayer : IPlayer
{
    private readonly Timeline _timeline;
    private readonly int[] _labels, _kept;
    private readonly SimulatedUser _user;
    private readonly ChainStream _chain;
    private readonly BandPowers _powers;
    private readonly SpectralAnalysis _spectra;
    private readonly SignalBuffer _raw = new(SimulatedUser.Cap.Count);
    private int _trial = -1, _tick, _received;

    public ClosedLoopPlayer(UnitContext context, Timeline timeline, int[] labels)
    {
        var settings = context.Settings;
        (_timeline, _labels, _powers) = (timeline, labels, BandPowerSettings.Create(settings));
        _user = new(GameSettings.UserOf(settings), Montage.Standard(SimulatedUser.Cap), timeline.Rate, context.Random("user"));
        _kept = [.. settings.Get(PreprocessSettings.Channels).Select(name => SimulatedUser.Cap.ToList().IndexOf(name))];
        (_chain, _spectra) = (new SignalChain(settings, timeline.Rate).Start(), SpectraStage.Start(settings, timeline, labels));
        Features = new(timeline.Ticks, _powers.Count);
    }

    /// <summary>The vector of every tick so far.</summary>
    public Matrix Features { get; }

    private TimedTrial Trial => _timeline.Trials[_trial];

    public ReadOnlySpan<double> Next()
    {
        while (_trial < 0 || _tick == Trial.FirstTick + Trial.TickEnds.Length)
        {
            if (_trial >= 0 && _timeline.Trials[_trial + 1].Run != Trial.Run)
            {
                EndRun();
            }

            _user.BeginTrial(_labels[++_trial], _timeline.Duration(Trial));
        }

        var raw = _raw.Take(Trial.TickEnds[_tick - Trial.FirstTick] - _received);
        _user.Emit(raw);
        var chunk = _chain.Process(raw.Pick(_kept));
        _spectra.Add(chunk);
        _received += chunk.Samples;
        _powers.Add(chunk);
        _powers.Read(Features.Row(_tick));
        return Features.Row(_tick++);
    }

    public void See(int? decision) => _user.See(decision);

    /// <summary>Ends the session.</summary>
    public Spectra Finish()
    {
        EndRun();
        return _spectra.Finish();
    }

    private void EndRun()
    {
        _spectra.EndRun();
        _chain.Reset();
        _powers.Reset();
        _received = 0;
    }
}
