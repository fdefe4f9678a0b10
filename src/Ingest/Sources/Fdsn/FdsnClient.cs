using System.Net;
using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Tables;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Ingest.Sources.Fdsn;

/// <summary>Queries an FDSN event service, needing only what all of them support: a box, a period and the text format.</summary>
internal sealed class FdsnClient(FdsnOptions options, GeoBox box, HttpClient http, TimeProvider clock)
{
    private readonly FeedClient _feed = new(options.Name, http, options.PollInterval, clock);
    private readonly ReplyCapDetector _caps = new(clock);
    private bool _hasAnswered;

    public PeriodReader CreateReader() => new(options.Name, _caps);

    /// <summary>Hands over each reply as it comes. The period has been read whole when this returns.</summary>
    public async Task FetchAsync(PeriodReader reader, TimeWindow period, Func<ReportBatch, Task> receive, CancellationToken cancellation)
    {
        foreach (var side in SplitAtAntimeridian(box))
        {
            await reader.ReadAsync(
                period,
                (part, mode) => QueryAsync(Invariant($"{Terms(side, part)}&minmagnitude={options.MinMagnitude}"), mode, cancellation),
                (reply, _) => receive(reply));
        }
    }

    /// <summary>An <see cref="EventLookup"/>. Servers need not support ids, so it also asks for the minutes around the event.</summary>
    public async Task<ReportBatch?> LookUpAsync(Report report, CancellationToken cancellation)
    {
        try
        {
            var byId = await QueryAsync($"eventid={Uri.EscapeDataString(report.Id)}", RetryMode.Always, cancellation);
            if (Select(byId, report.Id) is { } found)
            {
                return found;
            }
        }
        catch (FeedException error) when (error.Status is HttpStatusCode.Conflict or HttpStatusCode.Gone)
        {
            return new ReportBatch { Withdrawals = [new Withdrawal(report.Source, report.Id, null, null)] };
        }
        catch (FeedException error)
            when (error.Status is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableContent or HttpStatusCode.NotImplemented)
        {
            // This server has no look-up by id.
        }

        var around = new TimeWindow(report.Origin.Time.AddMinutes(-1), report.Origin.Time.AddMinutes(1));
        return Select(await QueryAsync(Terms(new GeoBox(-180, -90, 180, 90), around), RetryMode.Always, cancellation), report.Id);
    }

    /// <summary>The part of a reply that is about one event. A row that cannot be read may be that event.</summary>
    private static ReportBatch? Select(ReportBatch reply, string id)
    {
        var about = new ReportBatch
        {
            Reports = [.. reply.Reports.Where(x => x.Id == id)],
            Withdrawals = [.. reply.Withdrawals.Where(x => x.Id == id)],
        };
        return about.Reports.Count + about.Withdrawals.Count + reply.Skipped.Count > 0 ? about : null;
    }

    /// <summary>Servers disagree on how to cross the antimeridian, so each side is asked for by itself.</summary>
    private static GeoBox[] SplitAtAntimeridian(GeoBox whole)
    {
        if (whole.West < -180)
        {
            whole = whole with { West = whole.West + 360, East = whole.East + 360 };
        }

        return whole.East > 180
            ? [whole with { East = 180 }, whole with { West = -180, East = Math.Min(180, whole.East - 360) }]
            : [whole];
    }

    private static string Terms(GeoBox area, TimeWindow period) => string.Join(
        '&',
        Invariant($"starttime={period.From.UtcDateTime:s}&endtime={period.To.AddSeconds(1).UtcDateTime:s}"),
        Invariant($"minlatitude={Math.Floor(area.South * 100) / 100}&maxlatitude={Math.Ceiling(area.North * 100) / 100}"),
        Invariant($"minlongitude={Math.Floor(area.West * 100) / 100}&maxlongitude={Math.Ceiling(area.East * 100) / 100}"));

    private async Task<ReportBatch> QueryAsync(string terms, RetryMode mode, CancellationToken cancellation)
    {
        try
        {
            var reply = await _feed.GetAsync(ToUri(terms), Read, mode, cancellation);
            _hasAnswered = true;
            return reply;
        }
        catch (FeedException error) when (error.Status == HttpStatusCode.NotFound && (_hasAnswered || !error.IsWebPage))
        {
            // Some servers answer 404 for no data. A web page from a server that has never answered means a wrong address instead.
            return new ReportBatch();
        }
    }

    private ReportBatch Read(byte[] body)
    {
        var tail = Encoding.UTF8.GetString(body.AsSpan(Math.Max(0, body.Length - 200))).Trim();
        var announced = TableRows.ParseRowCount(tail[(tail.LastIndexOf('\n') + 1)..]);
        if (body.Length == 0 || (announced == 0 && body.Length < 200 && !tail.Contains('\n', StringComparison.Ordinal)))
        {
            return new ReportBatch();
        }

        var reading = new ReadOptions { Source = options.Source, Now = clock.GetUtcNow() };
        var reply = CatalogFile.ReadReply($"{options.Name} reply", body, reading);
        var count = reply.Reports.Count + reply.Withdrawals.Count + reply.Skipped.Count;

        // A reply with fewer rows than it counts has been capped, and its period is split like one with too many events.
        return announced > count
            ? throw new FeedException(
                options.Name, HttpStatusCode.RequestEntityTooLarge, $"the reply has {count} of the {announced} events that it counts", null)
            : reply;
    }

    private Uri ToUri(string terms)
    {
        var address = options.Url.GetLeftPart(UriPartial.Path).TrimEnd('/');
        var method = address switch
        {
            _ when address.EndsWith("/query", StringComparison.Ordinal) => address,
            _ when address.EndsWith("/event/1", StringComparison.Ordinal) => $"{address}/query",
            _ => $"{address}/fdsnws/event/1/query",
        };
        var extraTerms = options.Url.Query is ['?', .. { Length: > 0 } given] ? $"&{given}" : "";
        return new Uri($"{method}?format=text&{terms}{extraTerms}");
    }
}
