using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>Decides whether two reports can be of one earthquake.</summary>
internal static class ReportMatcher
{
    /// <summary>USGS associates the reports of different networks within this time and 100 km.</summary>
    public static readonly TimeSpan MaxTimeApart = TimeSpan.FromSeconds(16);

    private const double MaxDistanceKm = 100;

    // First magnitudes of great earthquakes have been more than a unit too low.
    private const double MaxMagnitudeApart = 2;

    /// <summary>
    /// The squared, normalised distance between two reports in time, space and magnitude. Null if they cannot be of one event.
    /// </summary>
    public static double? Separation(Report a, Report b)
    {
        if (a.Source == b.Source && !AreRepeats(a, b))
        {
            return null;
        }

        var time = (a.Origin.Time - b.Origin.Time).Duration() / MaxTimeApart;
        var distance = a.Origin.Epicentre.DistanceKm(b.Origin.Epicentre) / MaxDistanceKm;
        var magnitude = Math.Abs((a.Origin.Magnitude - b.Origin.Magnitude) ?? 0) / MaxMagnitudeApart;
        return time <= 1 && distance <= 1 && magnitude <= 1 ? (time * time) + (distance * distance) + (magnitude * magnitude) : null;
    }

    /// <summary>
    /// BMKG's feeds have no ids, so a revision looks like a new row. Waves take longer than 4 s to pass between neighbouring stations,
    /// so a national network does not publish two earthquakes this close.
    /// </summary>
    public static bool AreRepeats(Report a, Report b) =>
        a.Source == Report.BmkgSource
        && b.Source == Report.BmkgSource
        && (a.Origin.Time - b.Origin.Time).Duration() <= TimeSpan.FromSeconds(4)
        && a.Origin.Epicentre.DistanceKm(b.Origin.Epicentre) <= 50
        && Math.Abs((a.Origin.Magnitude - b.Origin.Magnitude) ?? 0) <= 1;
}
