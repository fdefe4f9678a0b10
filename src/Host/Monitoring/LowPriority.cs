using System.Runtime.InteropServices;

namespace Aftershock.Host.Monitoring;

internal static class LowPriority
{
    /// <summary>Runs on a thread of its own, which gives way to reports and alerts.</summary>
    public static Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) => Task.Factory.StartNew(
        () =>
        {
            _ = OperatingSystem.IsLinux() ? Nice(10) : 0;
            return work();
        },
        cancellation,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    // On Linux this lowers only the calling thread, for which .NET's own priorities do nothing.
    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}
