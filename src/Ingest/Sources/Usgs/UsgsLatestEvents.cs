using System.Net;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Logging;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>Reads the newest events from a summary feed, or with a plain query if the server has no working feed.</summary>
internal sealed partial class UsgsLatestEvents(
    UsgsClient client, GeoBox box, TimeProvider clock, ILogger logger, Func<ReportBatch, CancellationToken, Task> store)
{
    // The feeds select by origin time, so that of the last hour would miss an event that is published late.
    private static readonly (string Age, double Days)[] Feeds = [("day", 1), ("week", 7), ("month", 30)];

    private readonly PeriodReader _reader = client.CreateReader();
    private bool _isFeedFailing;

    /// <summary>The ids in the last feed that was read.</summary>
    public IReadOnlySet<string> ListedIds { get; private set; } = new HashSet<string>();

    /// <summary>Stores the events of the last day, or of the shortest feed that reaches back to <paramref name="since"/>.</summary>
    /// <returns>The period that is now complete. It is null after a reply without events, which a failing server gives too.</returns>
    public async Task<TimeWindow?> ReadAsync(DateTimeOffset? since, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var (age, days) = Feeds.FirstOrDefault(feed => since > now.AddDays(-feed.Days), Feeds[0]);
        if (await TryReadFeedAsync(age, cancellation) is not var (world, generatedAt))
        {
            return await QueryAsync(now.AddDays(-days), cancellation);
        }

        // A row that cannot be read may be anywhere on Earth. If it is in the box, the sweep of changes lists it too.
        var nearby = new ReportBatch
        {
            Reports = [.. world.Reports.Where(report => box.Contains(report.Origin.Epicentre))],
            Skipped = [.. world.Skipped.Where(skipped => RejectedEarthquake.IsLarge(skipped.Magnitude))],
        };
        ListedIds = nearby.Reports.Select(report => report.Id).ToHashSet();
        await store(nearby, cancellation);
        return world is { Reports.Count: > 0, Skipped.Count: 0 }
            ? new TimeWindow(now.AddDays(-days), generatedAt < now ? generatedAt.Value : now)
            : null;
    }

    [LoggerMessage(LogLevel.Information, "USGS's summary feed cannot be read, so new events are taken from its event service: {Reason}")]
    private static partial void LogFeedFailed(ILogger logger, Exception error, string reason);

    private static bool IsThrottling(Exception error) =>
        error is FeedException { Status: HttpStatusCode.TooManyRequests } or FeedException { RetryAfter: not null };

    private async Task<(ReportBatch, DateTimeOffset?)?> TryReadFeedAsync(string age, CancellationToken cancellation)
    {
        try
        {
            var feed = await client.ReadSummaryAsync(age, cancellation);
            _isFeedFailing = false;
            return feed;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !IsThrottling(error))
        {
            if (!_isFeedFailing)
            {
                LogFeedFailed(logger, error, error.Message);
            }

            _isFeedFailing = true;
            return null;
        }
    }

    private async Task<TimeWindow?> QueryAsync(DateTimeOffset from, CancellationToken cancellation)
    {
        var count = 0;
        var currentAt = await client.FetchAsync(
            _reader,
            new UsgsQuery(box, from, null),
            (reply, _) =>
            {
                count += reply.Reports.Count;
                return store(reply, cancellation);
            },
            cancellation);
        return count > 0 ? new TimeWindow(from, currentAt) : null;
    }
}
