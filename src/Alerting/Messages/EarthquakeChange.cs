using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Messages;

/// <summary>What has changed about an earthquake since an earlier message named it.</summary>
/// <param name="Id">The earthquake's id in the catalogue.</param>
/// <param name="Time">Its time, as that message gave it.</param>
/// <param name="Magnitude">Its magnitude, as that message gave it.</param>
internal sealed record EarthquakeChange(string Id, DateTimeOffset Time, double Magnitude)
{
    // Smaller moves are within the usual error of a location.
    private const double MinMoveKm = 10;

    // Two reports of one large earthquake can be this far apart.
    private const double DuplicateSeconds = 45;
    private const double DuplicateKm = 300;

    // Messages give times to the minute.
    private const double MinShiftSeconds = 60;

    public bool Withdrawn { get; init; }

    /// <summary>An earlier message took the earthquake back, and it stands again.</summary>
    public bool Restored { get; init; }

    /// <summary>
    /// For one that is withdrawn, an earthquake at nearly the same time and place that stands. When two agencies' reports prove to be
    /// of one earthquake, one of the two events leaves the catalogue, and that must not read as "there was no earthquake".
    /// </summary>
    public AlertTrigger? StillStanding { get; init; }

    /// <summary>Null if the magnitude is the same.</summary>
    public double? NewMagnitude { get; init; }

    /// <summary>Null if the time has hardly changed.</summary>
    public DateTimeOffset? NewTime { get; init; }

    /// <summary>Null if the depth is the same, or if it does not matter to the message.</summary>
    public double? NewDepthKm { get; init; }

    /// <summary>Null if the epicentre has hardly moved.</summary>
    public double? MovedKm { get; init; }

    /// <summary>The earthquake is real, but the model leaves it out. So a lower forecast does not show that the danger is lower.</summary>
    public bool TooDeepForModel { get; init; }

    public static bool IsShifted(DateTimeOffset before, DateTimeOffset now) => Math.Abs((now - before).TotalSeconds) >= MinShiftSeconds;

    public static EarthquakeChange Withdrawal(AlertTrigger before, IEnumerable<Earthquake> standing, Earthquake? mergedInto)
    {
        var duplicate = mergedInto ?? standing.Where(quake => Math.Abs((quake.Time - before.Time).TotalSeconds) <= DuplicateSeconds)
            .Where(quake => quake.Epicentre.DistanceKm(new GeoPoint(before.Latitude, before.Longitude)) <= DuplicateKm)
            .MaxBy(quake => quake.Magnitude);
        return new EarthquakeChange(before.Id, before.Time, before.Magnitude)
        {
            Withdrawn = true,
            StillStanding = duplicate is null ? null : AlertTrigger.From(duplicate),
        };
    }

    public static EarthquakeChange Compare(AlertTrigger before, Earthquake now)
    {
        var movedKm = now.Epicentre.DistanceKm(new GeoPoint(before.Latitude, before.Longitude));
        return new EarthquakeChange(before.Id, before.Time, before.Magnitude)
        {
            NewMagnitude = Math.Round(now.Magnitude, 1) == Math.Round(before.Magnitude, 1) ? null : now.Magnitude,
            NewTime = IsShifted(before.Time, now.Time) ? now.Time : null,
            MovedKm = movedKm < MinMoveKm ? null : Math.Round(movedKm),
        };
    }
}
