using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>
/// Decides which reports are of the same event. The best matches join first, and an event holds at most one report from each
/// source (BMKG's repeats aside), so two aftershocks seconds apart stay two. The outcome depends on the reports, not their order.
/// </summary>
public static class Associator
{
    private static readonly Comparer<Report> ByTime = Comparer<Report>.Create(
        (a, b) => a.Origin.Time == b.Origin.Time ? ByName(a, b) : a.Origin.Time.CompareTo(b.Origin.Time));

    /// <summary>The preferred report of each event in some files, oldest first.</summary>
    public static IReadOnlyList<Report> PreferredReports(IEnumerable<ReportBatch> batches) => [.. Events(batches).Select(x => x[0])];

    /// <summary>The events in some files, oldest first, each as its reports with the preferred one first.</summary>
    public static IReadOnlyList<IReadOnlyList<Report>> Events(IEnumerable<ReportBatch> batches)
    {
        var latest = new Dictionary<(string Source, string Id), Report>();
        var withdrawals = new List<Withdrawal>();
        foreach (var batch in batches)
        {
            withdrawals.AddRange(batch.Withdrawals);
            foreach (var report in batch.Reports)
            {
                if (!latest.TryGetValue((report.Source, report.Id), out var stored) || !(report.UpdatedAt < stored.UpdatedAt))
                {
                    latest[(report.Source, report.Id)] = report;
                }
            }
        }

        var live = latest.Values.Where(report => !withdrawals.Exists(withdrawal => Withdraws(withdrawal, report)));
        return [.. Group(live).OrderBy(group => group[0], ByTime)];
    }

    /// <summary>Groups reports into events, the preferred report first. A report that a later one names as an alias is left out.</summary>
    /// <param name="reports">The reports that count.</param>
    /// <param name="rulingOf">Gives the operators' ruling on a report, which goes before all evidence.</param>
    internal static List<List<Report>> Group(IEnumerable<Report> reports, Func<Report, ReportRuling?>? rulingOf = null)
    {
        rulingOf ??= _ => null;
        var sorted = WithoutAbsorbed([.. reports], rulingOf);
        sorted.Sort(ByTime);
        var groups = sorted.ConvertAll(report => new List<Report>(1) { report });
        var groupOf = Enumerable.Range(0, sorted.Count).ToArray();
        var ruledGroups = groupOf.Where(i => RuledGroup(groups[i]) is not null).GroupBy(i => RuledGroup(groups[i])).ToList();
        foreach (var members in ruledGroups)
        {
            foreach (var member in members.Skip(1))
            {
                Join(members.First(), member);
            }
        }

        foreach (var (_, first, second) in Candidates(sorted).Order())
        {
            var kept = groups[groupOf[first]];
            var joined = groups[groupOf[second]];
            if (kept != joined && (RuledGroup(kept) is null || RuledGroup(joined) is null) && AreOneEvent(kept, joined))
            {
                Join(groupOf[first], groupOf[second]);
            }
        }

        groups.RemoveAll(group => group.Count == 0);
        return groups;

        long? RuledGroup(List<Report> group) => group.Max(report => rulingOf(report)?.Group);

        void Join(int kept, int joined)
        {
            groups[joined].ForEach(report => groupOf[sorted.BinarySearch(report, ByTime)] = kept);
            groups[kept].AddRange(groups[joined]);
            groups[kept].Sort(ByRulingAndPreference);
            groups[joined].Clear();
        }

        int ByRulingAndPreference(Report a, Report b)
        {
            var order = (rulingOf(a)?.IsDuplicate == true).CompareTo(rulingOf(b)?.IsDuplicate == true);
            return order != 0 ? order : ByPreference(a, b);
        }
    }

    internal static bool Withdraws(Withdrawal withdrawal, Report report)
    {
        if (withdrawal.Source != report.Source || withdrawal.UpdatedAt < report.UpdatedAt)
        {
            return false;
        }

        // Without an id, only the very same origin matches, because USGS often deletes a near copy of an event that stays.
        return withdrawal.Id is not null
            ? withdrawal.Id == report.Id || (withdrawal.Aliases.Length > 0 && withdrawal.Ids.Contains(report.Id))
            : withdrawal.Origin is { } origin
                && (origin.Time - report.Origin.Time).Duration() <= TimeSpan.FromMilliseconds(50)
                && origin.Epicentre.DistanceKm(report.Origin.Epicentre) < 1;
    }

    /// <summary>
    /// Weighs all pairs across two groups, so that a third agency's report need not match each of the others. Of BMKG's repeats only the
    /// preferred one counts.
    /// </summary>
    private static bool AreOneEvent(List<Report> first, List<Report> second)
    {
        var left = first.DistinctBy(report => report.Source).ToList();
        var right = second.DistinctBy(report => report.Source).ToList();
        var preferred = ByPreference(left[0], right[0]) < 0 ? left[0] : right[0];
        return left.Average(a => right.Average(b => ReportMatcher.Misfit(a, b))) <= 1
            && left.Concat(right).All(other => ReportMatcher.MayOverrule(preferred, other));
    }

    private static List<Report> WithoutAbsorbed(List<Report> reports, Func<Report, ReportRuling?> rulingOf)
    {
        var claims = reports.Where(report => report.Aliases.Length > 0)
            .SelectMany(report => report.AliasIds.Select(alias => (Key: (report.Source, alias), Report: report)))
            .ToLookup(claim => claim.Key, claim => claim.Report);
        return claims.Count == 0
            ? reports
            : reports.FindAll(report =>
                rulingOf(report)?.IsRestored == true || !claims[(report.Source, report.Id)].Any(other => Absorbs(other, report)));
    }

    // If two reports with the same update time name each other, exactly one must survive.
    private static bool Absorbs(Report claimant, Report report) => claimant.UpdatedAt == report.UpdatedAt
        ? !report.AliasIds.Contains(claimant.Id) || ByName(claimant, report) < 0
        : !(claimant.UpdatedAt < report.UpdatedAt);

    private static IEnumerable<(double Misfit, int First, int Second)> Candidates(List<Report> sorted)
    {
        for (var i = 0; i < sorted.Count; i++)
        {
            var reach = ReportMatcher.TimeReach(sorted[i].Origin);
            for (var j = i + 1; j < sorted.Count && sorted[j].Origin.Time - sorted[i].Origin.Time <= reach; j++)
            {
                if (ReportMatcher.Misfit(sorted[i], sorted[j]) is var misfit and <= 1)
                {
                    yield return (misfit, i, j);
                }
            }
        }
    }

    /// <summary>
    /// A report with a magnitude before one without; then any before the monitor's own detection; then USGS, whose catalogue the
    /// models are fitted on; then by the source's name, which puts BMKG and FDSN services before files, and those before MQTT; then,
    /// among BMKG's repeats, the latest.
    /// </summary>
    private static int ByPreference(Report a, Report b)
    {
        var order = Rank(a).CompareTo(Rank(b));
        if (order != 0)
        {
            return order;
        }

        return a.Source == b.Source && a.UpdatedAt != b.UpdatedAt ? Nullable.Compare(b.UpdatedAt, a.UpdatedAt) : ByName(a, b);

        static (bool, bool, bool) Rank(Report report) =>
            (report.Origin.Magnitude is null, report.Source == Report.SensorSource, report.Source != Report.UsgsSource);
    }

    private static int ByName(Report a, Report b) =>
        a.Source == b.Source ? string.CompareOrdinal(a.Id, b.Id) : string.CompareOrdinal(a.Source, b.Source);
}
