using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Association;

/// <summary>
/// The ways in which an operator can overrule the sources on one event. Each returns the changes to the catalogue, and throws an
/// <see cref="InvalidInputException"/> if it does not apply.
/// </summary>
internal sealed class EventRulings
{
    private readonly ICatalogStore _store;
    private readonly long _eventId;
    private readonly List<StoredReport> _included;
    private readonly List<StoredReport> _excluded;

    private EventRulings(ICatalogStore store, long eventId)
    {
        _store = store;
        _eventId = eventId;
        _included = [.. store.ReportsOf(eventId).Where(stored => stored.EventId == eventId)];
        _excluded = [.. store.ReportsExcludedFrom(eventId)];
    }

    /// <summary>The event's reports, whether they are in the catalogue or kept out of it.</summary>
    public IReadOnlyList<StoredReport> Reports => [.. _included.UnionBy(_excluded, stored => stored.Key)];

    /// <summary>Null if there is no such event, in the catalogue or among those that can be restored.</summary>
    public static EventRulings? Find(ICatalogStore store, long eventId) =>
        new EventRulings(store, eventId) is { Reports.Count: > 0 } rulings ? rulings : null;

    public List<EventChange> Withdraw()
    {
        Require(Reports.Any(stored => stored.Ruling?.IsWithdrawn != true), "is already withdrawn");
        return Save(Reports.Select(stored => Rule(stored, ruling => ruling with { IsWithdrawn = true, IsRestored = false })));
    }

    /// <summary>Undoes a withdrawal, or confirms a report that is held. Sources are overruled only if none lists the event.</summary>
    public List<EventChange> Restore()
    {
        Require(_excluded.Count > 0, "is in the catalogue, and none of its reports is held");
        var overrulesSources = Reports.All(stored => stored.Withdrawn);
        return Save(_excluded.Select(stored =>
            Rule(stored with { IsHeld = false }, ruling => ruling with { IsWithdrawn = false, IsRestored = overrulesSources })));
    }

    public List<EventChange> Correct(OriginCorrection correction)
    {
        Require(Reports.Any(stored => stored.Counts), "is withdrawn; restore it first");
        var combined = correction.After(CurrentCorrection());
        return Save(Reports.Select(stored => Rule(
            stored with { IsHeld = stored.IsHeld && combined.Magnitude is null }, ruling => ruling with { Correction = combined })));
    }

    public List<EventChange> Outline(Ellipse rupture)
    {
        RequireInCatalog();
        rupture.EnsureNear(_store.FindEvent(_eventId)!.Preferred.Origin.Epicentre);
        return Save(_included.Select(stored => Rule(stored, ruling => ruling with { Rupture = rupture })));
    }

    /// <summary>Makes another event's reports part of this one, which keeps its id and its values.</summary>
    public List<EventChange> Merge(EventRulings duplicate)
    {
        Require(duplicate._eventId != _eventId, "cannot be merged with itself");
        RequireInCatalog();
        duplicate.RequireInCatalog();
        var group = _store.NextEventId();
        var correction = CurrentCorrection();
        var kept = _included.Select(stored => Rule(stored, ruling => ruling with { Group = group }));
        var joined = duplicate._included.Select(stored =>
            Rule(stored, ruling => ruling with { Group = group, IsDuplicate = true, Correction = correction }));
        return Save(kept.Concat(joined));
    }

    /// <summary>Makes one report an event of its own. BMKG's repeats of that report go with it.</summary>
    public List<EventChange> Split(string source, string sourceId)
    {
        RequireInCatalog();
        var named = _included.Find(stored => stored.Key == (source, sourceId));
        Require(named is not null, "has no report with that source and sourceId");
        var leaving = _included.FindAll(stored => stored == named || ReportMatcher.AreRepeats(stored.Report, named!.Report));
        if (leaving.Count == _included.Count)
        {
            leaving = [named!];
        }

        Require(leaving.Count < _included.Count, "has only one report");
        var stayingGroup = _store.NextEventId();
        var leavingGroup = _store.NextEventId();
        var staying = _included.Except(leaving).ToList();
        var areAllDuplicates = staying.TrueForAll(stored => stored.IsDuplicate);
        return Save(
        [
            .. staying.Select(stored =>
                Rule(stored, ruling => ruling with { Group = stayingGroup, IsDuplicate = ruling.IsDuplicate && !areAllDuplicates })),
            .. leaving.Select(stored =>
                Rule(WithoutCorrection(stored), ruling => ruling with { Group = leavingGroup, IsDuplicate = false, Rupture = null })),
        ]);
    }

    /// <summary>Takes back every ruling on the event, so that it follows its sources again.</summary>
    public List<EventChange> Reset()
    {
        Require(Reports.Any(stored => stored.Ruling is not null), "has no ruling");
        return Save(Reports.Select(stored => WithoutCorrection(stored) with { Ruling = null }));
    }

    /// <summary>A report that only its correction made plausible is held again.</summary>
    private static StoredReport WithoutCorrection(StoredReport stored)
    {
        var plain = stored with { Ruling = stored.Ruling is null ? null : stored.Ruling with { Correction = null } };
        return plain with { IsHeld = stored.IsHeld || (plain.IsImplausible && !stored.IsImplausible) };
    }

    private static StoredReport Rule(StoredReport stored, Func<ReportRuling, ReportRuling> change)
    {
        var none = new ReportRuling();
        var ruling = change(stored.Ruling ?? none) with { SourceMagnitude = null };
        return stored with { Ruling = ruling == none ? null : ruling with { SourceMagnitude = stored.Report.Origin.Magnitude } };
    }

    private OriginCorrection? CurrentCorrection() => Reports.Select(x => x.Ruling?.Correction).FirstOrDefault(x => x is not null);

    private void RequireInCatalog() => Require(_included.Count > 0, "is not in the catalogue; restore it first");

    private void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidInputException($"the event {_eventId} {otherwise}");
        }
    }

    private List<EventChange> Save(IEnumerable<StoredReport> ruled) =>
        EventUpdater.Update(ruled.ToDictionary(stored => stored.Key), formerAliases: [], _store);
}
