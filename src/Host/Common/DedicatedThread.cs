using System.Runtime.InteropServices;

namespace Aftershock.Host.Common;

/// <summary>Keeps long work off the thread pool, which reports and deliveries need.</summary>
internal static class DedicatedThread
{
    public static Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task RunAsync(Action work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>For work that uses one thread only. It gives way to reports and alerts.</summary>
    public static Task<T> RunAtLowPriorityAsync<T>(Func<T> work, CancellationToken cancellation) =>
        RunAsync(() => RunAtLowPriority(work), cancellation);

    /// <summary>
    /// Work on one thread runs at low priority. Work on several threads must not, because a pool thread that it starts would inherit
    /// that priority for good. It leaves a core free instead.
    /// </summary>
    public static Task<T> RunFitAsync<T>(int threads, Func<T> work, CancellationToken cancellation) =>
        threads == 1 ? RunAtLowPriorityAsync(work, cancellation) : RunAsync(work, cancellation);

    /// <summary>The calling thread waits, and completes the task, so that no continuation runs at low priority.</summary>
    private static T RunAtLowPriority<T>(Func<T> work)
    {
        // Lazy also keeps what the work throws.
        var result = new Lazy<T>(work);
        var thread = new Thread(() =>
        {
            if (OperatingSystem.IsLinux())
            {
                _ = Nice(10);
            }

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

    // On Linux this lowers the priority of the calling thread only. Thread.Priority does nothing there.
    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}
