using System.Diagnostics;
using BciPipeline.Cli.Artifacts;

namespace BciPipeline.Cli.Data;

/// <summary>Shows a download on standard error: one changing line on a terminal, and a line now and then anywhere else.</summary>
internal sealed class DownloadProgress(int files) : IDisposable
{
    private readonly string _clearLine = Console.IsErrorRedirected ? "" : "\r\e[K";
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(Console.IsErrorRedirected ? 15 : 0.2);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _gate = new();
    private TimeSpan _lastShown;
    private long _bytes, _finished;

    public void Received(long bytes) => Advance(bytes, finished: 0);

    public void Finished() => Advance(bytes: 0, finished: 1);

    public void Warn(string message) => Console.Error.WriteLine($"{_clearLine}warning: {message}");

    public void Dispose() => Console.Error.Write(_clearLine);

    private void Advance(long bytes, int finished)
    {
        lock (_gate)
        {
            (_bytes, _finished) = (_bytes + bytes, _finished + finished);
            if (_clock.Elapsed - _lastShown > _interval)
            {
                _lastShown = _clock.Elapsed;
                var speed = ArtifactViews.Size((long)(_bytes / _lastShown.TotalSeconds));
                Console.Error.Write(
                    $"{_clearLine}{_finished}/{files} files, {ArtifactViews.Size(_bytes)}, {speed}/s{(_clearLine == "" ? "\n" : "")}");
            }
        }
    }
}
