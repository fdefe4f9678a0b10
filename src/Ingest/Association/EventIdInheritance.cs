using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>
/// Decides which event keeps which id when reports are grouped again. A notice follows an id, so after a merge or a split the id of a
/// large earthquake must stay with that earthquake.
/// </summary>
internal static class EventIdInheritance
{
    /// <summary>For each group, the earlier event that it continues, or null if it is new.</summary>
    /// <param name="groups">The reports of each event, the preferred one first.</param>
    /// <param name="earlierEventOf">The event that a report belonged to, if any.</param>
    public static CatalogEvent?[] Assign(List<List<Report>> groups, Func<Report, CatalogEvent?> earlierEventOf)
    {
        var claims = new List<(int Group, CatalogEvent Earlier, bool IsSimilar, bool WasPreferred)>();
        foreach (var (index, group) in groups.Index())
        {
            foreach (var report in group)
            {
                if (earlierEventOf(report) is { } earlier)
                {
                    var change = Math.Abs((group[0].Origin.Magnitude - earlier.Preferred.Origin.Magnitude) ?? 0);
                    var wasPreferred = report.Source == earlier.Preferred.Source;
                    claims.Add((index, earlier, change <= ReportMatcher.UsualMagnitudeDifference, wasPreferred));
                }
            }
        }

        var continued = new CatalogEvent?[groups.Count];
        var taken = new HashSet<long>();
        var strongestFirst = claims
            .OrderByDescending(claim => (claim.IsSimilar, claim.WasPreferred, claim.Earlier.Preferred.Origin.Magnitude))
            .ThenBy(claim => claim.Earlier.Id);
        foreach (var (group, earlier, _, _) in strongestFirst)
        {
            if (continued[group] is null && taken.Add(earlier.Id))
            {
                continued[group] = earlier;
            }
        }

        return continued;
    }
}
