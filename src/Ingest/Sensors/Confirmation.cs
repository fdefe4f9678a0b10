using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sensors;

/// <summary>The rules for withdrawing a provisional event that association has not joined to an agency's report.</summary>
public static class Confirmation
{
    /// <summary>The largest time difference between a badly located detection and the agency's report.</summary>
    public static readonly TimeSpan Reach = TimeSpan.FromSeconds(45);

    private const double MaxDistanceKm = 300;

    /// <summary>Whether an agency's event is probably the same earthquake, though too far away for association.</summary>
    /// <param name="report">The detection.</param>
    /// <param name="others">Reported events within <see cref="Reach"/> that no detection has joined.</param>
    public static bool IsReplaced(Report report, IEnumerable<CatalogEvent> others) => others.Any(other =>
        other.Preferred.Origin.Epicentre.DistanceKm(report.Origin.Epicentre) <= MaxDistanceKm
        && other.Preferred.Origin.Magnitude >= report.Origin.Magnitude - 1);

    /// <summary>
    /// Whether an agency that lists all earthquakes of this size here has had enough time to report it, and has not. Only covered periods
    /// count, because an agency that cannot be reached proves nothing.
    /// </summary>
    public static bool IsOverdue(Report report, IEnumerable<Coverage> coverage, double completeFrom, TimeSpan allowed)
    {
        var origin = report.Origin;
        var deadline = (report.UpdatedAt ?? report.Origin.Time) + allowed;
        return origin.Magnitude >= completeFrom && coverage.Any(x => x.Box.Contains(origin.Epicentre)
            && x.MinMagnitude <= origin.Magnitude
            && x.Period.From <= origin.Time
            && x.Period.To >= deadline);
    }
}
