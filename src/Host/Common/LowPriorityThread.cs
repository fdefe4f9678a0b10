using System.Runtime.InteropServices;

namespace Aftershock.Host.Common;

internal static class LowPriorityThread
{
    /// <summary>
    /// Does work on a thread that gives way to reports and alerts, and waits for it. The caller's own thread completes any task, since a
    /// pool thread that the slow one started for that would be as slow for good.
    /// </summary>
    public static T Run<T>(Func<T> work)
    {
        // It keeps what the work throws, too.
        var result = new Lazy<T>(work);
        var thread = new Thread(() =>
        {
            _ = OperatingSystem.IsLinux() ? Nice(10) : 0;
            try
            {
                _ = result.Value;
            }
            catch (Exception)
            {
                // The caller gets it below.
            }
        });
        thread.Start();
        thread.Join();
        return result.Value;
    }

    /// <summary>Work on several threads leaves a core free instead, and must not start the pool's threads from a slow one.</summary>
    public static T RunIfAlone<T>(int threads, Func<T> work) => threads == 1 ? Run(work) : work();

    public static Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => Run(work), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    // On Linux this lowers only the calling thread, for which .NET's own priorities do nothing.
    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}
