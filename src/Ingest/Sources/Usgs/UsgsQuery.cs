using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>
/// One request to the FDSN event service. It always has a start time, since the default of 30 days ago would hide revisions of
/// older events, and never a limit, since that turns the error for too many events into a silently shortened list.
/// </summary>
internal sealed record UsgsQuery(GeoBox Box, DateTimeOffset Start, DateTimeOffset? End)
{
    public double? MinMagnitude { get; init; }

    public DateTimeOffset? UpdatedAfter { get; init; }

    public Uri ToUri(Uri host)
    {
        // The service takes longitudes from -360 to 360, and wants west below east.
        var shift = Box.East > 360 ? -360 : 0;
        List<string> terms =
        [
            "format=geojson",
            "orderby=time-asc",
            $"starttime={WholeSeconds(Start)}",
            Invariant($"minlatitude={RoundDown(Box.South)}&maxlatitude={-RoundDown(-Box.North)}"),
        ];
        if (Box.East - Box.West < 359)
        {
            terms.Add(Invariant($"minlongitude={RoundDown(Box.West + shift)}&maxlongitude={-RoundDown(-Box.East - shift)}"));
        }

        if (End is { } end)
        {
            // The service drops fractions of a second, so the end is rounded up. Both ends are inclusive, and an overlap does no harm.
            terms.Add($"endtime={WholeSeconds(end.AddTicks(TimeSpan.TicksPerSecond - 1))}");
        }

        if (MinMagnitude is not null)
        {
            terms.Add(Invariant($"minmagnitude={MinMagnitude}"));
        }

        if (UpdatedAfter is { } updatedAfter)
        {
            terms.Add($"updatedafter={WholeSeconds(updatedAfter)}&includedeleted=true");
        }

        return new Uri($"{host.AbsoluteUri.TrimEnd('/')}/fdsnws/event/1/query?{string.Join('&', terms)}");
    }

    private static double RoundDown(double degrees) => Math.Floor(degrees * 100) / 100;

    private static string WholeSeconds(DateTimeOffset time) => Invariant($"{time.UtcDateTime:s}");
}
