namespace BciPipeline.Engine.Work;

/// <summary>
/// Hands ready units to worker threads. The deepest go first, and then by name, so that one subject's signals pass through
/// all their stages and leave memory before the next subject's enter it. Units that read many subjects keep the order of planning,
/// so that one method's inputs leave memory before the next method's enter it.
/// </summary>
internal sealed class Schedule
{
    private readonly object _gate = new();
    private readonly Dictionary<Unit, Entry> _entries = [];
    private readonly Dictionary<Unit, int> _waitingReaders = [];
    private readonly PriorityQueue<Unit, int> _ready = new();
    private readonly Action<Unit> _release;
    private long _freeMemory;
    private int _running;
    private bool _closed;

    /// <param name="release">Called for an input once its last reader has finished.</param>
    public Schedule(IReadOnlyList<Unit> units, long memory, Action<Unit> release)
    {
        (_freeMemory, _release) = (memory, release);
        foreach (var unit in units)
        {
            var entry = _entries[unit] = new Entry();
            foreach (var input in unit.Inputs)
            {
                _waitingReaders[input] = _waitingReaders.GetValueOrDefault(input) + 1;
                if (_entries.TryGetValue(input, out var earlier))
                {
                    earlier.Readers.Add(unit);
                    entry.MissingInputs++;
                    entry.Depth = Math.Max(entry.Depth, earlier.Depth + 1);
                }
            }
        }

        var rank = 0;
        var ordered = units.OrderByDescending(unit => _entries[unit].Depth)
            .ThenBy(unit => unit.Inputs.All(input => input.Name == unit.Name) ? unit.Name : "", StringComparer.Ordinal);
        foreach (var unit in ordered)
        {
            _entries[unit].Rank = rank++;
            OfferIfReady(unit);
        }
    }

    /// <summary>Waits for a unit to run; null once there will be none. A unit too large for the memory runs alone.</summary>
    public Unit? Take()
    {
        lock (_gate)
        {
            while (!_closed && (_ready.Count > 0 || _running > 0))
            {
                if (_ready.TryPeek(out var unit, out _) && (_running == 0 || unit.Memory <= _freeMemory))
                {
                    _running++;
                    _freeMemory -= unit.Memory;
                    return _ready.Dequeue();
                }

                Monitor.Wait(_gate);
            }

            return null;
        }
    }

    public void Complete(Unit unit, bool succeeded)
    {
        lock (_gate)
        {
            _running--;
            _freeMemory += unit.Memory;
            foreach (var input in unit.Inputs.Where(input => --_waitingReaders[input] == 0))
            {
                _release(input);
            }

            foreach (var reader in succeeded ? _entries[unit].Readers : [])
            {
                _entries[reader].MissingInputs--;
                OfferIfReady(reader);
            }

            Monitor.PulseAll(_gate);
        }
    }

    public void Close()
    {
        lock (_gate)
        {
            _closed = true;
            Monitor.PulseAll(_gate);
        }
    }

    private void OfferIfReady(Unit unit)
    {
        if (_entries[unit] is { MissingInputs: 0, Rank: var rank })
        {
            _ready.Enqueue(unit, rank);
        }
    }

    private sealed class Entry
    {
        public List<Unit> Readers { get; } = [];

        public int MissingInputs { get; set; }

        public int Depth { get; set; }

        public int Rank { get; set; }
    }
}
