using System.Net;
using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>What a query returned, and when USGS says that it built the reply.</summary>
internal sealed record UsgsReply(UsgsQuery Query, ReportBatch Batch, DateTimeOffset? GeneratedAt);

/// <summary>USGS answered with a status other than success.</summary>
internal sealed class UsgsException(HttpStatusCode status, string body, TimeSpan? retryAfter)
    : Exception($"USGS answered {(int)status}: {Excerpt.Of(body, 160)}")
{
    public HttpStatusCode Status => status;

    public TimeSpan? RetryAfter => retryAfter;

    public bool IsTooManyEvents => status == HttpStatusCode.BadRequest && body.Contains("limit", StringComparison.OrdinalIgnoreCase);
}

/// <summary>Asks the FDSN event service, with retries, and halves a period for as long as it holds too many events.</summary>
internal sealed class UsgsClient(HttpClient http, Uri host, TimeProvider clock)
{
    private const int MaxEventsPerReply = 20_000;

    private readonly ResiliencePipeline _resilience = new ResiliencePipelineBuilder { TimeProvider = clock }
        .AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromSeconds(1),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,

            // A reply that says when to come back is obeyed by the polling loop instead.
            ShouldHandle = new PredicateBuilder()
                .Handle<HttpRequestException>()
                .Handle<IOException>()
                .Handle<TimeoutRejectedException>()
                .Handle<UsgsException>(error => error is { Status: >= HttpStatusCode.InternalServerError, RetryAfter: null }),
        })
        .AddTimeout(TimeSpan.FromMinutes(2))
        .Build();

    /// <summary>Hands over each reply as it comes, the newest period first.</summary>
    public async Task FetchAsync(UsgsQuery query, Func<UsgsReply, Task> receive, CancellationToken cancellation)
    {
        var span = (query.End ?? clock.GetUtcNow()) - query.Start;
        UsgsReply reply;
        try
        {
            reply = await _resilience.ExecuteAsync(token => AskAsync(query, token), cancellation);
        }
        catch (UsgsException error) when (ShouldSplit(error, query, span))
        {
            var middle = query.Start + (span / 2);
            await FetchAsync(query with { Start = middle }, receive, cancellation);
            await FetchAsync(query with { End = middle }, receive, cancellation);
            return;
        }

        await receive(reply);
    }

    // A very large query gets 503 instead of 400. So does any query during an outage, when splitting a small one is no help.
    private bool ShouldSplit(UsgsException error, UsgsQuery query, TimeSpan span) => error.IsTooManyEvents
        ? span > TimeSpan.FromSeconds(2)
        : error is { Status: HttpStatusCode.ServiceUnavailable, RetryAfter: null }
            && span > TimeSpan.FromDays(45)
            && !(clock.GetUtcNow() - query.UpdatedAfter < TimeSpan.FromDays(1));

    private static UsgsReply Parse(UsgsQuery query, string body)
    {
        using var document = JsonFields.Parse(body);
        var times = new TimeText(TimeZoneInfo.Utc);
        var batch = new GeoJsonCatalog("USGS reply", times, now: null) { FromUsgs = true }.Read(document.RootElement);
        var metadata = document.RootElement.Member("metadata") ?? default;
        var count = batch.Reports.Count + batch.Withdrawals.Count + batch.Skipped.Count;
        if (metadata.Number("count") > count)
        {
            throw new InvalidInputException($"it has {count} of the {metadata.Number("count")} events that it announces");
        }

        // A list of exactly the limit has probably been cut there.
        return count < MaxEventsPerReply
            ? new UsgsReply(query, batch, metadata.Time("generated", times))
            : throw new UsgsException(HttpStatusCode.BadRequest, "the reply reached the limit", null);
    }

    private async ValueTask<UsgsReply> AskAsync(UsgsQuery query, CancellationToken cancellation)
    {
        using var response = await http.GetAsync(query.ToUri(host), cancellation);
        var body = Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync(cancellation));
        if (!response.IsSuccessStatusCode)
        {
            var retryAfter = response.Headers.RetryAfter;
            throw new UsgsException(response.StatusCode, body, retryAfter?.Delta ?? (retryAfter?.Date - clock.GetUtcNow()));
        }

        return response.StatusCode == HttpStatusCode.NoContent ? new UsgsReply(query, new ReportBatch(), null) : Parse(query, body);
    }
}
