namespace BciPipeline.Stages.Replay;

/// <summary>Says when a stretch's samples arrive: at once, or each at the time at which it was recorded.</summary>
internal sealed class Amplifier(TimeProvider clock, Pace pace, double rate)
{
    private readonly long _started = clock.GetTimestamp();

    /// <summary>
    /// Waits until this many samples have arrived, and gives the timestamp of that moment. A decoder that has fallen behind
    /// gets one in the past, so its backlog counts as latency.
    /// </summary>
    public long Await(long samples, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (pace == Pace.Fast)
        {
            return clock.GetTimestamp();
        }

        var due = _started + (long)(samples / rate * clock.TimestampFrequency);
        while (clock.GetTimestamp() is var now && now < due)
        {
            var milliseconds = Math.Max(1, Math.Ceiling(clock.GetElapsedTime(now, due).TotalMilliseconds));
            Task.Delay(TimeSpan.FromMilliseconds(milliseconds), clock, cancellation).GetAwaiter().GetResult();
        }

        return due;
    }
}
