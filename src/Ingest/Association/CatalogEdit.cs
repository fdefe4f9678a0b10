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
            edit.ApplyReport(report, batch);
        }

        var unchanged = batch.Reports.Count + batch.Withdrawals.Count - edit._added - edit._revised;
        var changes = EventUpdater.Update(edit._edited, edit._formerAliases, store);
        return new EditOutcome(edit._added, edit._revised, unchanged, changes);
    }

    private StoredReport? Find(string source, string id) => _edited.GetValueOrDefault((source, id)) ?? _store.FindReport(source, id);

    private void Stage(StoredReport? before, StoredReport after)
    {
        _edited[after.Key] = after;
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

    private void ApplyReport(Report report, ReportBatch batch)
    {
        var stored = Find(report.Source, report.Id);
        if (stored is not null)
        {
            var isOutdated = stored.Withdrawn ? report.UpdatedAt <= stored.Report.UpdatedAt : report.UpdatedAt < stored.Report.UpdatedAt;
            if (isOutdated && !batch.IsCurrent)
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

        var absorbed = report.AliasIds.Select(alias => Find(report.Source, alias))
            .OfType<StoredReport>()
            .Where(other => !other.Withdrawn && !(other.Report.UpdatedAt > report.UpdatedAt))
            .OrderBy(other => other.EventId is null)
            .ToList();
        absorbed.ForEach(other => MarkWithdrawn(other with { Ruling = null, ExcludedFromEventId = null }, report.UpdatedAt));

        // A report that only has a new id continues the one that it absorbs, and so keeps the ruling on that one.
        var previous = stored ?? absorbed.FirstOrDefault();
        var next = new StoredReport(report, Withdrawn: false, stored?.EventId ?? absorbed.FirstOrDefault()?.EventId)
        {
            Ruling = previous?.Ruling,
            ExcludedFromEventId = previous?.ExcludedFromEventId,
        };
        var wasAccepted = previous is { IsHeld: false, IsImplausible: true };
        Stage(stored, next with { IsHeld = next.IsImplausible && !wasAccepted && !batch.IsImported });
    }
}
