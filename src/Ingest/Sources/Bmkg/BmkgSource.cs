using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources.Bmkg;

/// <summary>
/// Polls BMKG's lists of the latest strong and felt earthquakes. They are not a whole catalogue, so they give no coverage.
/// </summary>
public sealed class BmkgSource(BmkgOptions options, HttpClient http, IReportSink sink, SourceHealth health, TimeProvider clock)
    : PollingSource("BMKG", options.PollInterval, sink, health, clock)
{
    private static readonly string[] Feeds = ["gempaterkini", "gempadirasakan", "autogempa"];

    private readonly FeedClient _client = new("BMKG", http, options.PollInterval, clock);

    private protected override async Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation)
    {
        var now = Clock.GetUtcNow();
        var urls = Feeds.Select(feed => new Uri($"{options.Url.AbsoluteUri.TrimEnd('/')}/DataMKG/TEWS/{feed}.json"))
            .Append(options.LiveUrl);

        // The feeds are read in parallel, so that a broken one loses only its own rows. Where they disagree, the first feed wins.
        await Task.WhenAll(urls.OfType<Uri>().Select((url, i) => ReadAsync(url, now.AddMilliseconds(-i), cancellation)));
        Health.MarkWorking();
        return false;
    }

    private async Task ReadAsync(Uri url, DateTimeOffset seenAt, CancellationToken cancellation)
    {
        var reading = new ReadOptions { Now = seenAt };
        var batch = await _client.GetAsync(
            url,
            body => body.Length == 0 ? new ReportBatch() : CatalogFile.ReadReply($"BMKG {url.Segments[^1]}", body, reading),
            cancellation);

        if (url != options.LiveUrl)
        {
            // These rows have no id or update time. Only the time at which a row was first seen shows that it revises an earlier one.
            var stamp = DateTimeOffset.FromUnixTimeMilliseconds(seenAt.ToUnixTimeMilliseconds());
            batch = batch with { Reports = [.. batch.Reports.Select(report => report with { UpdatedAt = stamp })], MayBeOutdated = true };
        }

        await StoreAsync(batch, cancellation);
    }
}
