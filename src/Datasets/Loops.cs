using System.Runtime.ExceptionServices;

namespace BciPipeline.Datasets;

internal static class Loops
{
    /// <summary>Runs in parallel. An error comes out as itself, so that a full disk is reported as that.</summary>
    public static void ForEach<T>(IEnumerable<T> items, int jobs, Action<T> action, CancellationToken cancellation)
    {
        try
        {
            Parallel.ForEach(
                items, new ParallelOptions { MaxDegreeOfParallelism = jobs, CancellationToken = cancellation }, action);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
