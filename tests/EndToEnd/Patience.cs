using System.Diagnostics;

namespace BciPipeline.EndToEnd.Tests;

internal static class Patience
{
    /// <summary>Waits for something that another process does. The limit only ends a test that would hang.</summary>
    public static void Until(Func<bool> happened, string what, int everyMilliseconds = 50)
    {
        var clock = Stopwatch.StartNew();
        while (!happened())
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(3), $"Gave up waiting for {what}.");
            Thread.Sleep(everyMilliseconds);
        }
    }
}
