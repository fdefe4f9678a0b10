using System.Net;
using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Catalogs;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>Reads USGS's summary feeds, and queries its FDSN event service.</summary>
internal sealed class UsgsClient(HttpClient http, UsgsOptions options, TimeProvider clock)
{
    public const string Agency = "USGS";

    private const int MaxEventsPerReply = 20_000;

    private readonly FeedClient _feed = new(Agency, http, options.PollInterval, clock);
    private readonly ReplyCapDetector _caps = new(clock);

    private string Host => options.Url.AbsoluteUri.TrimEnd('/');

    public PeriodReader CreateReader() => new(Agency, _caps);

    /// <summary>Reads the feed of the whole world's events in the last "day", "week" or "month".</summary>
    public Task<(ReportBatch Batch, DateTimeOffset? GeneratedAt)> ReadSummaryAsync(string age, CancellationToken cancellation) =>
        _feed.GetAsync(new Uri($"{Host}/earthquakes/feed/v1.0/summary/all_{age}.geojson"), Parse, RetryMode.NotAfterTimeout, cancellation);

    /// <summary>Hands over each reply as it comes, the newest first, with its period if it is known to be whole.</summary>
    /// <returns>The time up to which the replies are current.</returns>
    public async Task<DateTimeOffset> FetchAsync(
        PeriodReader reader, UsgsQuery query, Func<ReportBatch, TimeWindow?, Task> receive, CancellationToken cancellation)
    {
        var currentAt = clock.GetUtcNow();
        var period = new TimeWindow(query.Start, query.End ?? currentAt);
        await reader.ReadAsync(period, FetchPartAsync, ReceiveWithStubsAsync);
        return currentAt;

        async Task<ReportBatch> FetchPartAsync(TimeWindow part, RetryMode mode)
        {
            var partQuery = query with { Start = part.From, End = part.To == period.To ? query.End : part.To };
            var (batch, generatedAt) = await _feed.GetAsync(partQuery.ToUri(options.Url), Parse, mode, cancellation);

            // Our clock may be ahead of USGS's, and a cached reply is older than our request.
            if (generatedAt < currentAt)
            {
                currentAt = generatedAt.Value;
            }

            return batch;
        }

        // USGS can list a real earthquake as a stub, without a time or a place. The rest of the reply does not wait for the look-ups.
        async Task ReceiveWithStubsAsync(ReportBatch reply, TimeWindow? whole)
        {
            var unreadable = reply.Skipped.Where(x => x.EventId is not null).ToList();
            var deletions = reply.Withdrawals.Where(x => x is { Id: not null, Origin: null }).ToList();
            if (unreadable.Count + deletions.Count == 0)
            {
                await receive(reply, whole);
                return;
            }

            var rest = reply with
            {
                Skipped = [.. reply.Skipped.Except(unreadable)],
                Withdrawals = [.. reply.Withdrawals.Except(deletions)],
            };
            await receive(rest, null);
            foreach (var stub in unreadable)
            {
                await receive(await LookUpAsync(stub.EventId!, cancellation) ?? new ReportBatch { Skipped = [stub] }, null);
            }

            foreach (var stub in deletions)
            {
                var found = await LookUpAsync(stub.Id!, cancellation);
                await receive(found is { Reports.Count: > 0 } ? found : new ReportBatch { Withdrawals = [stub] }, null);
            }

            await receive(new ReportBatch(), whole);
        }
    }

    /// <summary>Returns an event's report, under whichever id USGS now prefers, or its withdrawal. Null if USGS does not find it.</summary>
    public async Task<ReportBatch?> LookUpAsync(string id, CancellationToken cancellation)
    {
        var url = new Uri($"{Host}/fdsnws/event/1/query?format=geojson&eventid={Uri.EscapeDataString(id)}");
        Withdrawal[] gone = [new Withdrawal(Report.UsgsSource, id, null, null)];
        try
        {
            var (batch, _) = await _feed.GetAsync(url, Parse, cancellation);
            if (batch.Reports is [var survivor] && survivor.Id != id)
            {
                return batch with { Withdrawals = gone };
            }

            return batch.Reports.Count + batch.Withdrawals.Count + batch.Skipped.Count > 0 ? batch : null;
        }
        catch (FeedException error) when (error.Status == HttpStatusCode.Conflict)
        {
            return new ReportBatch { Withdrawals = gone };
        }
        catch (FeedException error) when (error.Status == HttpStatusCode.NotFound)
        {
            return null;
        }
    }

    private (ReportBatch Batch, DateTimeOffset? GeneratedAt) Parse(byte[] body)
    {
        if (body.Length == 0)
        {
            return (new ReportBatch(), null);
        }

        using var document = JsonFields.Parse(Encoding.UTF8.GetString(body));
        var metadata = document.RootElement.Member("metadata") ?? default;
        var generatedAt = metadata.Time("generated", new TimeText(TimeZoneInfo.Utc));

        // Our clock may be behind USGS's.
        var reading = new ReadOptions { Source = Report.UsgsSource, Now = new[] { generatedAt, clock.GetUtcNow() }.Max() };
        var batch = new GeoJsonCatalog($"{Agency} reply", reading).Read(document.RootElement);
        var count = batch.Reports.Count + batch.Withdrawals.Count + batch.Skipped.Count;
        if (metadata.Number("count") > count)
        {
            throw new InvalidInputException($"it has {count} of the {metadata.Number("count")} events that it announces");
        }

        // A list of exactly the limit has probably been cut there.
        return count < MaxEventsPerReply
            ? (batch, generatedAt)
            : throw new FeedException(Agency, HttpStatusCode.BadRequest, "the reply reached the limit", null);
    }
}
