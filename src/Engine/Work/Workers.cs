using System.Runtime.ExceptionServices;

namespace BciPipeline.Engine.Work;

/// <summary>Plain threads: they start at once, and an error comes out as itself.</summary>
public static class Workers
{
    /// <summary>Calls <paramref name="action"/> for every item. Of several errors, that of the earliest item is thrown.</summary>
    public static void ForEach<T>(IReadOnlyList<T> items, int jobs, Action<T> action) => Map(items, jobs, item =>
    {
        action(item);
        return true;
    });

    /// <inheritdoc cref="ForEach"/>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, int jobs, Func<T, TResult> convert)
    {
        var (results, errors) = (new TResult[items.Count], new ExceptionDispatchInfo?[items.Count]);
        var (taken, failed) = (-1, false);
        Run(Math.Min(jobs, items.Count), () =>
        {
            while (!Volatile.Read(ref failed) && Interlocked.Increment(ref taken) is var i && i < items.Count)
            {
                try
                {
                    results[i] = convert(items[i]);
                }
                catch (Exception error)
                {
                    errors[i] = ExceptionDispatchInfo.Capture(error);
                    Volatile.Write(ref failed, true);
                }
            }
        });
        Array.Find(errors, error => error is not null)?.Throw();
        return results;
    }

    /// <summary>Runs <paramref name="loop"/> on <paramref name="count"/> threads, of which the caller's is one.</summary>
    internal static void Run(int count, Action loop)
    {
        var others = Enumerable.Range(1, Math.Max(count - 1, 0)).Select(_ => new Thread(() => loop()) { IsBackground = true }).ToList();
        others.ForEach(thread => thread.Start());
        loop();
        others.ForEach(thread => thread.Join());
    }
}
