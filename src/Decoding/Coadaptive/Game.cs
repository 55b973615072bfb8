namespace BciPipeline.Decoding.Coadaptive;

/// <summary>The constants of the game, with times in seconds. The defaults are those of Cunha et al. (2021).</summary>
public sealed record GameRules
{
    /// <summary>The probability of imagery above which the game acts on it.</summary>
    public double Threshold { get; init; } = 0.55;

    /// <summary>The share of trials in which sham feedback is right.</summary>
    public double ShamAccuracy { get; init; } = 0.75;

    /// <summary>The rest that fills the energy bar.</summary>
    public double Recovery { get; init; } = 5;

    /// <summary>The stars of a full bar.</summary>
    public int Stars { get; init; } = 5;

    /// <summary>The unbroken imagery after which the hammer is seen to charge.</summary>
    public double Charge { get; init; } = 0.3;

    /// <summary>The unbroken imagery that makes a hit.</summary>
    public double Hit { get; init; } = 2;
}

public enum Hammer
{
    Resting,
    Charging,
    Hitting,
}

/// <summary>
/// One run of Whack-a-Mole. Rest while no ghost is there recovers energy. Unbroken imagery while one is there hits it, which
/// collects the bar's stars and leaves one. The bar empties when the ghost goes.
/// </summary>
/// <param name="step">Seconds between ticks.</param>
public sealed class Game(GameRules rules, double step)
{
    private readonly int _full = Ticks(rules.Recovery, step), _charge = Ticks(rules.Charge, step), _hit = Ticks(rules.Hit, step);
    private bool _ghost;
    private int _streak;

    /// <summary>A tick of rest adds the number of stars, so that a star is a whole number of units.</summary>
    private int _energy;

    /// <summary>The stars collected so far.</summary>
    public int Score { get; private set; }

    /// <summary>How full the bar is, from 0 to 1.</summary>
    public double Energy => (double)_energy / (_full * rules.Stars);

    public void BeginTrial(int label) => (_energy, _ghost, _streak) = (_ghost ? 0 : _energy, label == Tasks.Imagery, 0);

    /// <param name="decision">The decoded task; null where the signal allows no decision.</param>
    public Hammer Tick(int? decision)
    {
        if (!_ghost)
        {
            _energy = Math.Min(_full * rules.Stars, _energy + (decision == Tasks.Rest ? rules.Stars : 0));
            return Hammer.Resting;
        }

        _streak = decision == Tasks.Imagery ? _streak + 1 : 0;
        if (_streak < _hit)
        {
            return _streak < _charge ? Hammer.Resting : Hammer.Charging;
        }

        (Score, _energy, _streak) = (Score + (_energy / _full), _full, 0);
        return Hammer.Hitting;
    }

    private static int Ticks(double seconds, double step) => Math.Max(1, (int)Math.Ceiling((seconds / step) - 1e-9));
}
