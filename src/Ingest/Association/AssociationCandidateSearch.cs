using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Association;

/// <summary>
/// Finds the stored reports whose events an edit may change: those linked to it by a chain of matches, shared events or aliases.
/// The search is bounded, so that a flood of reports at one time and place cannot stall the catalogue. It always takes whole
/// events, so stopping early can miss a join but cannot lose or double a report.
/// </summary>
internal sealed class AssociationCandidateSearch
{
    // No network locates more earthquakes than this within one window.
    private const int MaxReportsPerSource = 64;
    private const int MinCapacity = 100;

    // The search goes further than a match can, to reach a report whose id a neighbour has absorbed.
    private static readonly TimeSpan SearchMargin = TimeSpan.FromSeconds(4);

    private readonly ICatalogStore _store;
    private readonly Dictionary<(string Source, string Id), StoredReport> _found;
    private readonly Queue<StoredReport> _unvisited;
    private readonly HashSet<long> _events = [];
    private readonly int _capacity;
    private int _readsLeft;

    private AssociationCandidateSearch(ICatalogStore store, IReadOnlyDictionary<(string Source, string Id), StoredReport> edited)
    {
        _store = store;
        _found = new(edited);
        _unvisited = new(edited.Values);
        _capacity = MinCapacity + (20 * edited.Count);
        _readsLeft = 5 * _capacity;
    }

    public static TimeWindow Around(Origin origin)
    {
        var radius = ReportMatcher.TimeReach(origin) + SearchMargin;
        return new TimeWindow(origin.Time - radius, origin.Time + radius);
    }

    /// <summary>
    /// Returns the edited reports and all reports linked to them. <paramref name="formerAliases"/> are the reports that an edited one
    /// used to name as aliases.
    /// </summary>
    public static Dictionary<(string Source, string Id), StoredReport> Find(
        IReadOnlyDictionary<(string Source, string Id), StoredReport> edited, IEnumerable<StoredReport> formerAliases, ICatalogStore store)
    {
        var search = new AssociationCandidateSearch(store, edited);
        search.Add(formerAliases);
        while (search._unvisited.TryDequeue(out var next))
        {
            search.Visit(next);
        }

        return search._found;
    }

    private void Add(IEnumerable<StoredReport> reports)
    {
        foreach (var stored in reports.Where(stored => _found.TryAdd(stored.Key, stored)))
        {
            _unvisited.Enqueue(stored);
        }
    }

    private void Visit(StoredReport stored)
    {
        if (stored.EventId is { } id && _events.Add(id))
        {
            Add(_store.ReportsOf(id));
        }

        if (!stored.Counts || _found.Count >= _capacity || _readsLeft <= 0)
        {
            return;
        }

        var report = stored.Corrected;
        Add(report.AliasIds.Select(alias => _store.FindReport(report.Source, alias)).OfType<StoredReport>());

        // Reports of the same source matter only if they can name this one as an alias, or repeat it.
        var except = report.Source == Report.BmkgSource || _store.HasAliases(report.Source) ? null : report.Source;
        var near = _store.ReportsNear(Around(report.Origin), except, MaxReportsPerSource);
        _readsLeft -= near.Count;
        Add(near
            .Where(other => other.EventId is not null || (other.ExcludedFromEventId is not null && !other.Withdrawn))
            .Where(other => ReportMatcher.Misfit(report, other.Corrected) <= 1 || HasAlias(other.Report, report))
            .TakeWhile(_ => _found.Count < _capacity));
    }

    private static bool HasAlias(Report claimant, Report report) =>
        claimant.Aliases.Length > 0 && claimant.Source == report.Source && claimant.AliasIds.Contains(report.Id);
}
