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
        AddIf(Box.East - Box.West < 359, Invariant($"minlongitude={RoundDown(Box.West + shift)}&maxlongitude={-RoundDown(-Box.East - shift)}"));

        // It drops fractions of a second, so the end is rounded up. Both ends are inclusive, and an overlap does no harm.
        AddIf(End is not null, $"endtime={WholeSeconds(End.GetValueOrDefault().AddTicks(TimeSpan.TicksPerSecond - 1))}");
        AddIf(MinMagnitude is not null, Invariant($"minmagnitude={MinMagnitude}"));
        AddIf(UpdatedAfter is not null, $"updatedafter={WholeSeconds(UpdatedAfter.GetValueOrDefault())}&includedeleted=true");
        return new Uri($"{host.AbsoluteUri.TrimEnd('/')}/fdsnws/event/1/query?{string.Join('&', terms)}");

        void AddIf(bool condition, string term) => terms.AddRange(condition ? [term] : []);
    }

    private static double RoundDown(double degrees) => Math.Floor(degrees * 100) / 100;

    private static string WholeSeconds(DateTimeOffset time) => Invariant($"{time.UtcDateTime:s}");
}
