using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>Associates the reports around some edited ones again, and saves the reports and events that change.</summary>
internal sealed class EventUpdater
{
    // A source that gives a much smaller magnitude confirms the earthquake, but not its size.
    private const double MaxConfirmingDifference = 1;

    private readonly ICatalogStore _store;
    private readonly Dictionary<(string Source, string Id), StoredReport> _reports;
    private readonly Dictionary<(string Source, string Id), StoredReport> _placed = [];
    private readonly HashSet<long> _takenIds = [];

    private EventUpdater(ICatalogStore store, Dictionary<(string Source, string Id), StoredReport> reports)
    {
        _store = store;
        _reports = reports;
    }

    /// <summary><paramref name="formerAliases"/> are the reports that an edited one used to name as aliases.</summary>
    public static List<EventChange> Update(
        IReadOnlyDictionary<(string Source, string Id), StoredReport> edited, IEnumerable<StoredReport> formerAliases, ICatalogStore store)
    {
        var updater = new EventUpdater(store, AssociationCandidateSearch.Find(edited, formerAliases, store));
        updater.ExtendRulingsToRepeats(edited.Values);
        var changes = updater.Regroup();
        foreach (var (key, placed) in updater._placed)
        {
            if (edited.ContainsKey(key) || placed != updater._reports[key])
            {
                store.SaveReport(placed);
            }
        }

        changes.ForEach(updater.Save);
        return changes;
    }

    private static bool IsUnconfirmed(StoredReport stored, List<StoredReport> group) => stored.IsHeld && !group.Exists(other =>
        other.Report.Source != stored.Report.Source
        && stored.Corrected.Origin.Magnitude - other.Corrected.Origin.Magnitude <= MaxConfirmingDifference + 1e-6);

    /// <summary>Null if all reports wait for confirmation, and they had no event before.</summary>
    private static Report? ChooseValues(List<StoredReport> group, CatalogEvent? before)
    {
        if (!IsUnconfirmed(group[0], group))
        {
            return group[0].Report;
        }

        // An implausible revision must not lower a true earthquake or take it away, so its event stays as it was.
        var other = group.Find(stored => !IsUnconfirmed(stored, group))?.Report;
        var earlier = before?.Preferred;
        var isOtherNews = other?.Source == earlier?.Source || other?.Origin.Magnitude > earlier?.Origin.Magnitude;
        return isOtherNews || earlier is null ? other : earlier;
    }

    private StoredReport Stored(Report report) => _reports[(report.Source, report.Id)];

    /// <summary>BMKG lists one earthquake in several feeds, and each row becomes a report of its own.</summary>
    private void ExtendRulingsToRepeats(IEnumerable<StoredReport> edited)
    {
        var ruled = _reports.Values.Where(stored => stored.Ruling is not null).ToList();
        foreach (var added in edited.Where(stored => stored is { Ruling: null, EventId: null }))
        {
            if (ruled.Find(other => ReportMatcher.AreRepeats(other.Report, added.Report)) is { } original)
            {
                _reports[added.Key] = added with { Ruling = original.Ruling, ExcludedFromEventId = original.ExcludedFromEventId };
            }
        }
    }

    private List<EventChange> Regroup()
    {
        var earlier = _reports.Values.Select(x => x.EventId).OfType<long>().Distinct().ToDictionary(id => id, _store.FindEvent);
        var groups = Associator.Group(_reports.Values.Where(x => x.Counts).Select(x => x.Corrected), report => Stored(report).Ruling);

        // The event that an operator merged into another must be the one that ends. Duplicates that are left alone continue their event.
        var yielding = groups.Where(group => group.Exists(report => Stored(report) is { EventId: not null, IsDuplicate: false }))
            .SelectMany(group => group.Where(report => Stored(report).IsDuplicate))
            .ToHashSet();
        var continued = EventIdInheritance.Assign(groups, EarlierEventOf);
        var ended = earlier.Keys.Except(continued.OfType<CatalogEvent>().Select(item => item.Id)).ToHashSet();
        List<EventChange> changes = [.. ended.Order().Select(id => new EventChange(earlier[id], null))];
        foreach (var (group, before) in groups.Zip(continued))
        {
            var after = Place(group.ConvertAll(Stored), before);
            if (after != before)
            {
                changes.Add(new EventChange(before, after));
            }
        }

        foreach (var stored in _reports.Values.Where(stored => !_placed.ContainsKey(stored.Key)))
        {
            var hasEndedItsEvent = stored.EventId is { } id && ended.Contains(id);
            _placed[stored.Key] = stored with
            {
                EventId = null,
                IsSecondary = false,
                ExcludedFromEventId = hasEndedItsEvent ? stored.EventId : stored.ExcludedFromEventId,
            };
        }

        return changes;

        CatalogEvent? EarlierEventOf(Report report) => Stored(report).EventId is { } id && !yielding.Contains(report) ? earlier[id] : null;
    }

    /// <returns>The event of a group of reports, or null if they wait for confirmation and had no event before.</returns>
    private CatalogEvent? Place(List<StoredReport> group, CatalogEvent? before)
    {
        var id = before?.Id ?? TakeFormerId(group) ?? _store.NextEventId();
        var report = ChooseValues(group, before);

        // A source that joins later is preferred by the usual rules, but the correction still holds.
        var correction = group.Select(stored => stored.Ruling?.Correction).FirstOrDefault(x => x is not null);
        if (report is not null && correction is not null)
        {
            report = report with { Origin = correction.ApplyTo(report.Origin) };
        }

        // An outline must not keep the forecast at a place that the earthquake has since moved away from.
        var rupture = group.Select(stored => stored.Ruling?.Rupture)
            .FirstOrDefault(outline => report is not null && outline?.IsNear(report.Origin.Epicentre) == true);
        var after = report is null ? null : new CatalogEvent(id, report, group.Count) { Rupture = rupture };
        foreach (var stored in group)
        {
            var isHeld = IsUnconfirmed(stored, group);
            _placed[stored.Key] = stored with
            {
                EventId = after?.Id,
                IsSecondary = after is not null && (after.Preferred.Source, after.Preferred.Id) != stored.Key,
                IsHeld = isHeld,
                ExcludedFromEventId = isHeld ? id : null,
            };
        }

        return after;
    }

    /// <summary>An event that returns has its old id, by which earlier messages name it.</summary>
    private long? TakeFormerId(List<StoredReport> group) => group
        .Select(stored => stored.ExcludedFromEventId)
        .FirstOrDefault(former => former is { } id && _store.FindEvent(id) is null && _takenIds.Add(id));

    private void Save(EventChange change)
    {
        if (change.After is not null)
        {
            _store.SaveEvent(change.After);
        }
        else if (change.Before is not null)
        {
            _store.DeleteEvent(change.Before.Id);
        }
    }
}
