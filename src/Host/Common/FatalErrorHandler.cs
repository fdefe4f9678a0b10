namespace Aftershock.Host.Common;

/// <summary>Stops the whole monitor when a part of it has failed for good, so that a supervisor can start it again.</summary>
internal sealed partial class FatalErrorHandler(IHostApplicationLifetime lifetime, ILogger<FatalErrorHandler> logger)
{
    /// <summary>The first one, or null.</summary>
    public Exception? Error { get; private set; }

    public void Report(Exception error)
    {
        Error ??= error;
        LogFatal(logger, error, error.Message);
        lifetime.StopApplication();
    }

    /// <summary>Reports the exception that ends a started service. A cancellation counts too, unless it was asked for.</summary>
    public void Watch(IHostedService service, Func<bool>? wasStopped = null)
    {
        if (service is BackgroundService { ExecuteTask: { } task })
        {
            _ = WatchAsync(task, wasStopped);
        }
    }

    private async Task WatchAsync(Task task, Func<bool>? wasStopped)
    {
        try
        {
            await task.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested || wasStopped?.Invoke() == true)
        {
            // This is how a service normally ends.
        }
        catch (Exception error)
        {
            Report(error);
        }
    }

    [LoggerMessage(LogLevel.Critical, "The monitor cannot go on: {Reason}")]
    private static partial void LogFatal(ILogger logger, Exception error, string reason);
}
