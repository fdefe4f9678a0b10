using Aftershock.Ingest.Reports;
using Microsoft.Extensions.Logging;

namespace Aftershock.Ingest.Sources;

/// <summary>Keeps a source's status for any thread to read, and logs what goes wrong.</summary>
public sealed partial class SourceHealth(string name, TimeProvider clock, ILogger logger)
{
    private readonly Lock _lock = new();

    public SourceStatus Status { get; private set; } = new(name, SourceState.Disabled);

    /// <summary>The large earthquakes whose reports were rejected in the last hour.</summary>
    internal IEnumerable<RejectedEarthquake> RecentlyRejectedEarthquakes =>
        Status.RejectedEarthquakes.Where(x => clock.GetUtcNow() - x.RejectedAt < TimeSpan.FromHours(1));

    /// <summary>Takes the status from the node that runs the source.</summary>
    public void Adopt(SourceStatus status) => Update(_ => status);

    internal void MarkStarting() => Update(status => status with { State = SourceState.Starting });

    internal void MarkWorking(double? progress = null)
    {
        if (Status.State == SourceState.Failing)
        {
            LogRecovered(logger, name);
        }

        var state = progress is null ? SourceState.Ok : SourceState.Downloading;
        Update(status => status with { State = state, Progress = progress, Error = null, LastContactAt = clock.GetUtcNow() });
    }

    internal void SetQuietSince(DateTimeOffset? time) => Update(status => status with { QuietSince = time });

    internal void RecordStored(ReportBatch batch)
    {
        Update(status => status with { Received = status.Received + batch.Reports.Count + batch.Withdrawals.Count });
        foreach (var skipped in batch.Skipped)
        {
            RecordRejection(skipped);
        }
    }

    /// <summary><paramref name="error"/> is null where a check, and not an exception, rejected the input.</summary>
    internal void RecordRejection(Skipped skipped, Exception? error = null, bool log = true)
    {
        if (log)
        {
            LogRejected(logger, error, skipped.Where, skipped.Reason);
        }

        Update(status => status with { Rejected = status.Rejected + 1, LastRejection = skipped });
        var magnitude = skipped.Magnitude ?? RejectedMagnitude.Find(error);
        if (RejectedEarthquake.IsLarge(magnitude))
        {
            var latest = new RejectedEarthquake(Math.Round(magnitude.Value, 1), clock.GetUtcNow(), skipped.Where, skipped.Reason);
            Update(status => status with
            {
                RejectedEarthquakes = [.. status.RejectedEarthquakes.Where(x => x.Magnitude != latest.Magnitude), latest],
            });
        }
    }

    /// <summary><paramref name="error"/> is null only where a broker closed the connection in an orderly way.</summary>
    internal void RecordFailure(string reason, Exception? error)
    {
        // A reason is logged once, so that an outage of hours does not add a line every minute.
        if (Status.Error != reason)
        {
            LogFailed(logger, error, name, reason);
        }

        Update(status => status with { State = SourceState.Failing, Error = reason, Failures = status.Failures + 1 });
    }

    [LoggerMessage(LogLevel.Warning, "Rejected {Where}: {Reason}")]
    private static partial void LogRejected(ILogger logger, Exception? error, string where, string reason);

    [LoggerMessage(LogLevel.Warning, "Source {Source} is failing, and will be tried again: {Reason}")]
    private static partial void LogFailed(ILogger logger, Exception? error, string source, string reason);

    [LoggerMessage(LogLevel.Information, "Source {Source} works again")]
    private static partial void LogRecovered(ILogger logger, string source);

    private void Update(Func<SourceStatus, SourceStatus> change)
    {
        lock (_lock)
        {
            Status = change(Status);
        }
    }
}
