using System.Diagnostics;
using BciPipeline.Engine.Work;

namespace BciPipeline.Cli.Running;

/// <summary>Shows progress on standard error: a bar on a terminal, and plain lines anywhere else.</summary>
internal sealed class Progress : IWorkObserver, IDisposable
{
    private const int BarWidth = 24;
    private const string ClearLine = "\r\e[K";
    private static readonly TimeSpan BarInterval = TimeSpan.FromMilliseconds(80), LineInterval = TimeSpan.FromSeconds(15);

    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Dictionary<string, (int Done, int Total)> _stages = [];
    private readonly bool _isTerminal = !Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable("CI") is null
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private TimeSpan _lastShown;
    private int _done, _total;

    public void Planned(IReadOnlyList<Unit> units)
    {
        lock (_gate)
        {
            (_done, _total) = (0, units.Count);
            _stages.Clear();
            foreach (var (stage, count) in units.CountBy(unit => unit.Stage))
            {
                _stages[stage] = (0, count);
            }

            ShowBar(units[0]);
        }
    }

    public void Finished(Unit unit)
    {
        lock (_gate)
        {
            var (done, total) = _stages[unit.Stage];
            _stages[unit.Stage] = (++done, total);
            _done++;
            if (done == total || (!_isTerminal && _clock.Elapsed - _lastShown > LineInterval))
            {
                WriteLine($"{unit.Stage,-11} {done}/{total} units, {Elapsed}");
            }
            else if (_clock.Elapsed - _lastShown > BarInterval)
            {
                ShowBar(unit);
            }
        }
    }

    public void Tell(string message)
    {
        lock (_gate)
        {
            WriteLine(message);
        }
    }

    public void Conclude(int made, int wanted) => WriteLine($"{made} units run, {Math.Max(wanted - made, 0)} reused, {Elapsed}");

    public void Dispose() => Console.Error.Write(_isTerminal ? ClearLine : "");

    private string Elapsed => _clock.Elapsed.TotalMinutes < 1 ? $"{_clock.Elapsed.TotalSeconds:F1} s" : $"{_clock.Elapsed.TotalMinutes:F1} min";

    private void WriteLine(string line)
    {
        Console.Error.WriteLine(_isTerminal ? ClearLine + line : line);
        _lastShown = _isTerminal ? TimeSpan.Zero : _clock.Elapsed;
    }

    private void ShowBar(Unit unit)
    {
        if (_isTerminal)
        {
            var filled = BarWidth * _done / _total;
            Console.Error.Write($"{ClearLine}{new string('█', filled)}{new string('░', BarWidth - filled)} {_done}/{_total}  {Elapsed}  {unit.Stage}");
            _lastShown = _clock.Elapsed;
        }
    }
}
