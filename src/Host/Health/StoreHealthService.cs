using System.Data.Common;
using Aftershock.Host.Common;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Health;

/// <summary>Logs when the store starts to fail, and tries a write now and then to find out when it works again.</summary>
internal sealed partial class StoreHealthService(Database store, TimeProvider clock, ILogger<StoreHealthService> logger)
    : PeriodicService(TimeSpan.FromSeconds(2), clock)
{
    // Enough to need new pages, as a report and its alert would.
    private static readonly string ProbeText = new('x', 64 << 10);

    private string? _loggedError;

    protected override Task RunOnceAsync(CancellationToken cancellation)
    {
        if ((store.CorruptionError ?? store.WriteError) is { } error && error != _loggedError)
        {
            _loggedError = error;
            LogFailing(logger, store.LastFailure, error);
        }

        if (store.WriteError is not null && CanWrite() && store.CorruptionError is null)
        {
            _loggedError = null;
            LogWorking(logger);
        }

        return Task.CompletedTask;
    }

    [LoggerMessage(LogLevel.Error, "The store fails, and reports are not acknowledged until it works: {Reason}")]
    private static partial void LogFailing(ILogger logger, Exception? error, string reason);

    [LoggerMessage(LogLevel.Information, "The store works again")]
    private static partial void LogWorking(ILogger logger);

    private static bool WriteProbe(SqlSession sql)
    {
        sql.Execute("INSERT INTO probe VALUES ($1)", ProbeText);
        sql.Execute("DELETE FROM probe");
        return true;
    }

    private bool CanWrite()
    {
        try
        {
            return store.Execute(WriteProbe, provesHealth: true);
        }
        catch (DbException)
        {
            // The store keeps the reason.
            return false;
        }
    }
}
