using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>The catalogue updater. It applies one batch to the stored reports, and then associates the affected reports again.</summary>
public sealed class CatalogEdit
{
    private readonly ICatalogStore _store;
    private readonly Dictionary<(string Source, string Id), StoredReport> _edited = [];
    private readonly List<StoredReport> _formerAliases = [];
    private int _added;
    private int _revised;

    private CatalogEdit(ICatalogStore store) => _store = store;

    public static EditOutcome Apply(ReportBatch batch, ICatalogStore store)
    {
        var edit = new CatalogEdit(store);
        foreach (var withdrawal in batch.Withdrawals)
        {
            edit.ApplyWithdrawal(withdrawal);
        }

        foreach (var report in batch.Reports.Where(x => !batch.MayBeOutdated || edit.Find(x.Source, x.Id) is null))
        {
            edit.ApplyReport(report, batch.IsCurrent);
        }

        var unchanged = batch.Reports.Count + batch.Withdrawals.Count - edit._added - edit._revised;
        return new EditOutcome(edit._added, edit._revised, unchanged, edit.Reassociate());
    }

    private static (string Source, string Id) Key(Report report) => (report.Source, report.Id);

    private StoredReport? Find(string source, string id) => _edited.GetValueOrDefault((source, id)) ?? _store.FindReport(source, id);

    private void Stage(StoredReport? before, StoredReport after)
    {
        _edited[Key(after.Report)] = after;
        if (before is not null)
        {
            _formerAliases.AddRange(before.Report.AliasIds.Select(alias => Find(before.Report.Source, alias)).OfType<StoredReport>());
        }
    }

    private void MarkWithdrawn(StoredReport stored, DateTimeOffset? at) =>
        Stage(stored, stored with { Withdrawn = true, Report = stored.Report with { UpdatedAt = at ?? stored.Report.UpdatedAt } });

    private void ApplyWithdrawal(Withdrawal withdrawal)
    {
        var candidates = withdrawal switch
        {
            { Id: not null } => withdrawal.Ids.Select(name => Find(withdrawal.Source, name)),
            { Origin: { } near } =>
                _store.ReportsIn(AssociationCandidateSearch.Around(near)).Select(x => Find(x.Report.Source, x.Report.Id)),
            _ => [],
        };
        var matches = candidates.OfType<StoredReport>().Where(x => !x.Withdrawn && Associator.Withdraws(withdrawal, x.Report));
        var taken = matches.Take(withdrawal.Id is null ? 1 : int.MaxValue).ToList();
        taken.ForEach(stored => MarkWithdrawn(stored, withdrawal.UpdatedAt));
        _revised += Math.Min(1, taken.Count);

        // A deletion may arrive before its report, as when an older file is imported after a newer one.
        if (withdrawal is { Id: { } id, UpdatedAt: { } at } && Find(withdrawal.Source, id) is null)
        {
            // Only the id and the update time of a withdrawn report count, so any origin will do for a deletion that has none.
            var origin = withdrawal.Origin ?? new Origin(at, default, null, null);
            Stage(null, new StoredReport(new Report(withdrawal.Source, id, origin) { UpdatedAt = at }, Withdrawn: true, null));
        }
    }

    private void ApplyReport(Report report, bool isCurrent)
    {
        var stored = Find(report.Source, report.Id);
        if (stored is not null)
        {
            var isOutdated = stored.Withdrawn ? report.UpdatedAt <= stored.Report.UpdatedAt : report.UpdatedAt < stored.Report.UpdatedAt;
            if (isOutdated && !isCurrent)
            {
                return;
            }

            // The detector goes on revising an event for minutes, unaware that an agency has since disproved it.
            if (stored.Withdrawn && report.Source == Report.SensorSource)
            {
                return;
            }

            // A CSV file cannot list aliases, so the same version read from one keeps those that are stored.
            if (report.UpdatedAt == stored.Report.UpdatedAt && report.Aliases.Length == 0)
            {
                report = report with { Aliases = stored.Report.Aliases };
            }

            if (!stored.Withdrawn && report == stored.Report)
            {
                return;
            }
        }

        if (stored is null)
        {
            _added++;
        }
        else if (stored.Withdrawn || report with { UpdatedAt = stored.Report.UpdatedAt } != stored.Report)
        {
            _revised++;
        }

        var eventId = stored?.EventId;
        foreach (var alias in report.AliasIds)
        {
            if (Find(report.Source, alias) is { Withdrawn: false } absorbed && !(absorbed.Report.UpdatedAt > report.UpdatedAt))
            {
                eventId ??= absorbed.EventId;
                MarkWithdrawn(absorbed, report.UpdatedAt);
            }
        }

        Stage(stored, new StoredReport(report, Withdrawn: false, eventId));
    }

    private List<EventChange> Reassociate()
    {
        var reports = AssociationCandidateSearch.Find(_edited, _formerAliases, _store);
        var earlier = reports.Values.Select(x => x.EventId).OfType<long>().Distinct().ToDictionary(id => id, _store.FindEvent);
        var groups = Associator.Group(reports.Values.Where(x => !x.Withdrawn).Select(x => x.Report));
        var continued = EventIdInheritance.Assign(groups, report => reports[Key(report)].EventId is { } id ? earlier[id] : null);
        var eventOf = new Dictionary<(string, string), CatalogEvent>();
        var changes = new List<EventChange>();
        foreach (var (group, before) in groups.Zip(continued))
        {
            var after = new CatalogEvent(before?.Id ?? _store.NextEventId(), group[0], group.Count);
            group.ForEach(report => eventOf[Key(report)] = after);
            if (after != before)
            {
                changes.Add(new EventChange(before, after));
            }
        }

        var ended = earlier.Keys.Except(continued.OfType<CatalogEvent>().Select(item => item.Id));
        changes.InsertRange(0, ended.Order().Select(id => new EventChange(earlier[id], null)));
        foreach (var (key, stored) in reports)
        {
            var item = eventOf.GetValueOrDefault(key);
            var placed = stored with { EventId = item?.Id, IsSecondary = item is not null && Key(item.Preferred) != key };
            if (_edited.ContainsKey(key) || placed != stored)
            {
                _store.SaveReport(placed);
            }
        }

        changes.ForEach(Save);
        return changes;
    }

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
