using System.Diagnostics;
using Xunit;

namespace Aftershock.Support;

public static class Expect
{
    public static void Close(double expected, double actual, double relative, string what = "value") => Assert.True(
        Math.Abs(actual - expected) <= relative * Math.Abs(expected), $"{what}: {actual} is not within {relative:G2} of {expected}");

    public static Task Eventually(Func<bool> condition, string what) => Eventually(() => Task.FromResult(condition()), what);

    /// <summary>Waits for another thread or process. The deadline only keeps a failure from hanging.</summary>
    public static async Task Eventually(Func<Task<bool>> condition, string what, int minutes = 2, int everyMs = 20)
    {
        var timer = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(timer.Elapsed < TimeSpan.FromMinutes(minutes), $"gave up waiting for {what}");
            await Task.Delay(everyMs);
        }
    }
}
