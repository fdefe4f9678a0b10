using Aftershock.Models.Simulation;

namespace Aftershock.Host.Api;

/// <summary>
/// An aftershock zone that follows a rupture: an ellipse, with its centre, its full axes, and its outline as longitudes and latitudes.
/// <c>given</c> is true if a person outlined the rupture.
/// </summary>
internal sealed record ZoneView(
    double Latitude, double Longitude, double LengthKm, double WidthKm, double StrikeDegrees, bool Given, IReadOnlyList<double[]> Outline)
{
    public static ZoneView? From(ForecastArea area)
    {
        if (area.Zone is not { } zone)
        {
            return null;
        }

        var corners = zone.Outline();
        return new ZoneView(
            Math.Round(zone.Centre.Latitude, 3),
            Math.Round(zone.Centre.Longitude, 3),
            Math.Round(2 * zone.SemiMajorKm),
            Math.Round(2 * zone.SemiMinorKm),
            Math.Round(zone.StrikeDegrees) % 180,
            area.Mainshock?.GivenRupture is not null,
            [.. corners.Append(corners[0]).Select(x => new[] { Math.Round(x.Longitude, 3), Math.Round(x.Latitude, 3) })]);
    }
}
