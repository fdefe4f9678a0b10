using System.Globalization;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Association;

/// <summary>A report as kept. One that was withdrawn, or merged into another by its source, is kept too but has no event.</summary>
public sealed record StoredReport(Report Report, bool Withdrawn, long? EventId);

/// <summary>One event of the catalogue, as its preferred report has it. The id lasts through revisions and changes of source.</summary>
public sealed record CatalogEvent(long Id, Report Preferred, int ReportCount)
{
    public Earthquake? ToEarthquake() => Preferred.ToEarthquake(Id.ToString(CultureInfo.InvariantCulture));
}

/// <summary>The stored catalogue, within one transaction.</summary>
public interface ICatalogStore
{
    StoredReport? FindReport(string source, string id);

    /// <summary>By origin time, withdrawn ones included.</summary>
    IReadOnlyList<StoredReport> ReportsIn(TimeWindow window);

    void SaveReport(StoredReport report);

    CatalogEvent? FindEvent(long id);

    /// <summary>An id that no event has ever had.</summary>
    long NextEventId();

    void SaveEvent(CatalogEvent catalogEvent);

    void DeleteEvent(long id);
}
