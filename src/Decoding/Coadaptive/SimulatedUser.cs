using BciPipeline.Decoding.Montages;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Signal;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>
/// A made-up person who follows the cues and watches the feedback. During imagery the rhythms lose amplitude by a depth of
/// effect × aptitude × skill × vigour × (1 + response × mood), where mood runs from −1 to 1 with how right the last second of
/// feedback was. The random numbers do not depend on the feedback, so two schedules meet the same person on the same day.
/// </summary>
public sealed class SimulatedUser
{
    private const double TenMinutes = 600, ReactionSeconds = 0.5, MoodSeconds = 1, Variability = 0.1;

    private readonly UserModel _model;
    private readonly RandomStream _random;
    private readonly SimulatedHead _head;
    private readonly double _rate, _aptitude;
    private double _skill = 1, _vigour = 1, _mood, _depth, _restlessness, _lastSeconds;
    private int _task;

    public SimulatedUser(UserModel model, Montage cap, double rate, RandomStream random)
    {
        (_model, _random, _rate, _aptitude) = (model, random, rate, random.NextUniform(0, 2));
        _head = new(cap, rate, random);
    }

    /// <summary>The electrodes of Cunha et al. (2021).</summary>
    public static IReadOnlyList<string> Cap { get; } = "FC3 FCC1h FCC2h FC4 C5 C3 C1 Cz C2 C4 C6 CCP1h CCP2h CP3 CP4".Split(' ');

    public void BeginTrial(int task, double seconds)
    {
        // Rhythms also wax and wane by themselves, whatever the task.
        (_task, _restlessness) = (task, Variability * _random.NextNormal());
        _head.Wander(_model.Drift * Math.Sqrt(seconds / TenMinutes));
    }

    /// <summary>Fills the next samples, in microvolts.</summary>
    public void Emit(SignalBlock destination)
    {
        _lastSeconds = destination.Samples / _rate;
        _vigour *= Math.Pow(1 - _model.Fatigue, _lastSeconds / TenMinutes);
        var effort = _task == Tasks.Imagery ? _model.Effect * _aptitude * _skill * _vigour * (1 + (_model.Response * _mood)) : 0;
        _depth += (effort + _restlessness - _depth) * (1 - Math.Exp(-_lastSeconds / ReactionSeconds));
        _head.Emit(_depth, destination);
    }

    /// <summary>Shows what the game made of the last samples: a task, or null for nothing.</summary>
    public void See(int? decision)
    {
        var reward = decision is null ? 0 : decision == _task ? 1 : -1;
        _mood += (reward - _mood) * (1 - Math.Exp(-_lastSeconds / MoodSeconds));
        _skill = Math.Max(0, _skill + (_model.Learning * reward * _lastSeconds / TenMinutes));
    }
}
