using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Association;

/// <summary>The stored catalogue, within one transaction.</summary>
public interface ICatalogStore
{
    StoredReport? FindReport(string source, string id);

    /// <summary>The reports whose origin times are in a window, including withdrawn ones.</summary>
    IReadOnlyList<StoredReport> ReportsIn(TimeWindow window);

    /// <summary>As <see cref="ReportsIn"/>, without one source, and without any source that has more reports there than a limit.</summary>
    IReadOnlyList<StoredReport> ReportsNear(TimeWindow window, string? exceptSource, int mostPerSource) =>
    [
        .. ReportsIn(window)
            .GroupBy(stored => stored.Report.Source)
            .Where(source => source.Key != exceptSource && source.Count() <= mostPerSource)
            .SelectMany(source => source),
    ];

    /// <summary>False only if none of a source's reports names an alias.</summary>
    bool HasAliases(string source) => true;

    IReadOnlyList<StoredReport> ReportsOf(long eventId)
    {
        if (FindEvent(eventId) is not { } item)
        {
            return [];
        }

        // A report may have joined through a chain of others, each of which matches the next.
        var radius = item.ReportCount * ReportMatcher.MaxTimeApart;
        var time = item.Preferred.Origin.Time;
        return [.. ReportsIn(new TimeWindow(time - radius, time + radius)).Where(x => x.EventId == eventId)];
    }

    void SaveReport(StoredReport report);

    CatalogEvent? FindEvent(long id);

    /// <summary>An id that no event has ever had.</summary>
    long NextEventId();

    void SaveEvent(CatalogEvent catalogEvent);

    void DeleteEvent(long id);

    /// <summary>The reports whose <see cref="StoredReport.ExcludedFromEventId"/> is this event's id.</summary>
    internal IReadOnlyList<StoredReport> ReportsExcludedFrom(long eventId) =>
        [.. ReportsIn(new TimeWindow(DateTimeOffset.MinValue, DateTimeOffset.MaxValue)).Where(x => x.ExcludedFromEventId == eventId)];
}
