using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>
/// Weighs the evidence that two reports are of one earthquake: their Mahalanobis distance in time, place and magnitude, against a limit
/// that grows with magnitude. The <c>association</c> benchmark measures the result.
/// </summary>
internal static class ReportMatcher
{
    /// <summary>Two magnitudes of one earthquake often differ by this much.</summary>
    public const double UsualMagnitudeDifference = 0.5;

    /// <summary>No two reports further apart than this can match.</summary>
    public static readonly TimeSpan MaxTimeApart = TimeSpan.FromSeconds(MaxLimit * TimeScaleSeconds);

    // Nine in ten of the differences between BMKG and USGS are smaller than these, for M4.5 and above in 2016 to 2018.
    private const double TimeScaleSeconds = 4;
    private const double DistanceScaleKm = 35;
    private const double MagnitudeScale = 0.45;

    // Two large earthquakes coincide far more rarely than two small ones, so large reports may differ more and still be of one.
    private const double BaseLimit = 4;
    private const double BaseMagnitude = 5;
    private const double LimitFactorPerMagnitude = 1.5;
    private const double MaxLimit = 8;

    // A local magnitude scale may read high, so a report that is not strong may be lowered a little further.
    private const double StrongMagnitude = 6;
    private const double ForbiddenDropIfStrong = 1.1;
    private const double ForbiddenDrop = 1.3;

    /// <summary>No report further from this origin in time can match it.</summary>
    public static TimeSpan TimeReach(Origin origin) => TimeSpan.FromSeconds(Limit(origin, origin) * TimeScaleSeconds);

    /// <summary>The squared distance as a share of the squared limit, so that two reports match if it is 1 or less.</summary>
    public static double Misfit(Report a, Report b)
    {
        if (a.Source == b.Source)
        {
            return AreRepeats(a, b) ? 0 : double.PositiveInfinity;
        }

        var magnitude = ((a.Origin.Magnitude - b.Origin.Magnitude) ?? 0) / MagnitudeScale;
        var limit = Limit(a.Origin, b.Origin);
        return (SquaredOriginDistance(a.Origin, b.Origin) + (magnitude * magnitude)) / (limit * limit);
    }

    /// <summary>
    /// Whether an event may take its magnitude from <paramref name="preferred"/> in place of <paramref name="other"/>'s. A lower magnitude
    /// can cancel an alert, so the larger the drop, the better time and place must agree. Otherwise a foreshock could hide its mainshock.
    /// </summary>
    public static bool MayOverrule(Report preferred, Report other)
    {
        // A source may correct itself, and any agency may correct the detector's rough magnitude.
        var drop = (other.Origin.Magnitude - preferred.Origin.Magnitude) ?? 0;
        if (drop <= UsualMagnitudeDifference || other.Source == preferred.Source || other.Source == Report.SensorSource)
        {
            return true;
        }

        var forbidden = other.Origin.Magnitude >= StrongMagnitude ? ForbiddenDropIfStrong : ForbiddenDrop;
        var share = Math.Round(forbidden - drop, 6) / (forbidden - UsualMagnitudeDifference);
        return Math.Sqrt(SquaredOriginDistance(preferred.Origin, other.Origin)) < share * Limit(preferred.Origin, other.Origin);
    }

    /// <summary>BMKG's feeds have no ids, and may list one earthquake once for each bulletin.</summary>
    public static bool AreRepeats(Report a, Report b) =>
        a.Source == Report.BmkgSource
        && b.Source == Report.BmkgSource
        && AreIndistinguishable(a.Origin, b.Origin)
        && Math.Abs((a.Origin.Magnitude - b.Origin.Magnitude) ?? 0) <= 1;

    /// <summary>
    /// Waves take longer than 4 s to pass between neighbouring stations, so a national network does not publish two earthquakes this close.
    /// </summary>
    public static bool AreIndistinguishable(Origin a, Origin b) => AreWithin(a, b, seconds: 4, distanceKm: 50);

    public static bool AreWithin(Origin a, Origin b, double seconds, double distanceKm) =>
        Math.Abs((a.Time - b.Time).TotalSeconds) <= seconds && a.Epicentre.DistanceKm(b.Epicentre) <= distanceKm;

    /// <summary>The squared distance in time and place, each in units of the usual difference between agencies.</summary>
    public static double SquaredOriginDistance(Origin a, Origin b)
    {
        var time = (a.Time - b.Time).TotalSeconds / TimeScaleSeconds;
        var distance = a.Epicentre.DistanceKm(b.Epicentre) / DistanceScaleKm;
        return (time * time) + (distance * distance);
    }

    // The smaller magnitude counts, because small earthquakes are common near a large one.
    private static double Limit(Origin a, Origin b)
    {
        var excess = Math.Min(a.Magnitude ?? BaseMagnitude, b.Magnitude ?? BaseMagnitude) - BaseMagnitude;
        return excess <= 0 ? BaseLimit : Math.Min(MaxLimit, BaseLimit * Math.Pow(LimitFactorPerMagnitude, excess));
    }
}
