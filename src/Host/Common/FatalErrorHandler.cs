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

    /// <summary>Reports the exception that ends a started service, if one does.</summary>
    public void Watch(IHostedService service) => (service as BackgroundService)?.ExecuteTask?.ContinueWith(
        task =>
        {
            if (task.Exception?.GetBaseException() is { } error and not OperationCanceledException)
            {
                Report(error);
            }
        },
        TaskScheduler.Default);

    [LoggerMessage(LogLevel.Critical, "The monitor cannot go on: {Reason}")]
    private static partial void LogFatal(ILogger logger, Exception error, string reason);
}
