using System.Net;
using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Catalogs;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>What a query returned, and when USGS says that it built the reply.</summary>
internal sealed record UsgsReply(UsgsQuery Query, ReportBatch Batch, DateTimeOffset? GeneratedAt);

/// <summary>Queries USGS's FDSN event service, and halves a period for as long as it holds too many events.</summary>
internal sealed class UsgsClient(HttpClient http, UsgsOptions options, TimeProvider clock)
{
    private const string Agency = "USGS";
    private const int MaxEventsPerReply = 20_000;

    private readonly FeedClient _feed = new(Agency, http, options.PollInterval, clock);

    /// <summary>Hands over each reply as it comes, the newest period first.</summary>
    public async Task FetchAsync(UsgsQuery query, Func<UsgsReply, Task> receive, CancellationToken cancellation)
    {
        var span = (query.End ?? clock.GetUtcNow()) - query.Start;
        UsgsReply reply;
        try
        {
            var (batch, generatedAt) = await _feed.GetAsync(query.ToUri(options.Url), Parse, cancellation);
            reply = new UsgsReply(query, batch, generatedAt);
        }
        catch (FeedException error) when (ShouldSplit(error, query, span))
        {
            var middle = query.Start + (span / 2);
            await FetchAsync(query with { Start = middle }, receive, cancellation);
            await FetchAsync(query with { End = middle }, receive, cancellation);
            return;
        }

        await receive(reply);
    }

    /// <summary>Looks up an event. Returns its report, under whichever id USGS now prefers, or its withdrawal.</summary>
    public async Task<ReportBatch> LookUpAsync(string id, CancellationToken cancellation)
    {
        var url = new Uri($"{options.Url.AbsoluteUri.TrimEnd('/')}/fdsnws/event/1/query?format=geojson&eventid={Uri.EscapeDataString(id)}");
        var gone = new ReportBatch { Withdrawals = [new Withdrawal(Report.UsgsSource, id, null, null)] };
        try
        {
            var (batch, _) = await _feed.GetAsync(url, Parse, cancellation);
            if (batch.Reports is [var survivor] && survivor.Id != id)
            {
                return batch with { Withdrawals = gone.Withdrawals };
            }

            return batch.Reports.Count + batch.Withdrawals.Count + batch.Skipped.Count > 0 ? batch : gone;
        }
        catch (FeedException error) when (error.Status is HttpStatusCode.Conflict or HttpStatusCode.NotFound)
        {
            return gone;
        }
    }

    // A very large query gets 503 instead of 400. So does any query during an outage, when splitting a small one is no help.
    private bool ShouldSplit(FeedException error, UsgsQuery query, TimeSpan span) => error.IsTooManyEvents
        ? span > TimeSpan.FromSeconds(2)
        : error is { Status: HttpStatusCode.ServiceUnavailable, RetryAfter: null }
            && span > TimeSpan.FromDays(45)
            && !(clock.GetUtcNow() - query.UpdatedAfter < TimeSpan.FromDays(1));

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
