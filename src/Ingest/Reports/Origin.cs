using Aftershock.Models;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Ingest.Reports;

/// <summary>An earthquake's time, hypocentre and magnitude. Depth and magnitude are null when the source gives none.</summary>
public sealed record Origin(DateTimeOffset Time, GeoPoint Epicentre, double? DepthKm, double? Magnitude)
{
    /// <summary>Rejects impossible values, and rounds the time to the millisecond, as the store does.</summary>
    internal static Origin CreateValidated(DateTimeOffset time, double latitude, double longitude, double? depthKm, double? magnitude)
    {
        // The year 1 is what an unset time looks like in several languages.
        Require("the year", time.UtcDateTime.Year, 100, 9000);
        Require("latitude", latitude, -90, 90);
        Require("longitude", longitude, -180, 360);
        Require("depth in km", depthKm ?? 0, -10, 1000);
        Require("magnitude", magnitude ?? 0, -5, 10);
        var milliseconds = time.AddTicks(TimeSpan.TicksPerMillisecond / 2).ToUnixTimeMilliseconds();
        var epicentre = new GeoPoint(latitude, GeoPoint.WrapLongitude(longitude));
        return new Origin(DateTimeOffset.FromUnixTimeMilliseconds(milliseconds), epicentre, depthKm, magnitude);
    }

    /// <summary>Rejects an origin time over five minutes ahead. That margin allows for the error of a sender's clock.</summary>
    internal Origin EnsureNotInFuture(DateTimeOffset now) => Time <= now + TimeSpan.FromMinutes(5)
        ? this
        : throw new InvalidInputException($"time {Time.ToIso()} is in the future (it is now {now.ToIso()})").WithMagnitude(Magnitude);

    private static void Require(string name, double value, double min, double max)
    {
        if (!(value >= min && value <= max))
        {
            throw new InvalidInputException(Invariant($"{name} is {value}, outside {min} to {max}"));
        }
    }
}
