using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Ingest.Sources.Fdsn;

/// <summary>Queries an FDSN event service, using only what all of them support: a box, a period and the text format.</summary>
internal sealed class FdsnClient(FdsnOptions options, HttpClient http, TimeProvider clock)
{
    private readonly FeedClient _feed = new(options.Name, http, options.PollInterval, clock);

    public async Task<ReportBatch> FetchAsync(GeoBox box, TimeWindow period, CancellationToken cancellation)
    {
        // Servers disagree on how to cross the antimeridian, so each side is asked for by itself.
        if (box.West < -180)
        {
            box = box with { West = box.West + 360, East = box.East + 360 };
        }

        if (box.East > 180)
        {
            var near = await FetchAsync(box with { East = 180 }, period, cancellation);
            var far = await FetchAsync(box with { West = -180, East = Math.Min(180, box.East - 360) }, period, cancellation);
            return ReportBatch.Join([near, far]);
        }

        try
        {
            return await _feed.GetAsync(ToUri(box, period), Read, cancellation);
        }
        catch (FeedException error) when (error.IsTooManyEvents && period.Days > 0.01)
        {
            var middle = period.From.AddDays(period.Days / 2);
            var older = await FetchAsync(box, period with { To = middle }, cancellation);
            return ReportBatch.Join([older, await FetchAsync(box, period with { From = middle }, cancellation)]);
        }
    }

    private ReportBatch Read(byte[] body) => body.Length == 0
        ? new ReportBatch()
        : CatalogFile.ReadReply($"{options.Name} reply", body, new ReadOptions { Source = options.Source, Now = clock.GetUtcNow() });

    private Uri ToUri(GeoBox box, TimeWindow period)
    {
        var address = options.Url.GetLeftPart(UriPartial.Path).TrimEnd('/');
        var method = address switch
        {
            _ when address.EndsWith("/query", StringComparison.Ordinal) => address,
            _ when address.EndsWith("/event/1", StringComparison.Ordinal) => $"{address}/query",
            _ => $"{address}/fdsnws/event/1/query",
        };
        List<string> terms =
        [
            "format=text",
            Invariant($"starttime={period.From.UtcDateTime:s}&endtime={period.To.AddSeconds(1).UtcDateTime:s}"),
            Invariant($"minlatitude={Math.Floor(box.South * 100) / 100}&maxlatitude={Math.Ceiling(box.North * 100) / 100}"),
            Invariant($"minlongitude={Math.Floor(box.West * 100) / 100}&maxlongitude={Math.Ceiling(box.East * 100) / 100}"),
            Invariant($"minmagnitude={options.MinMagnitude}"),
        ];
        if (options.Url.Query is ['?', .. { Length: > 0 } extraTerms])
        {
            terms.Add(extraTerms);
        }

        return new Uri($"{method}?{string.Join('&', terms)}");
    }
}
