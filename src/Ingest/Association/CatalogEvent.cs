using System.Globalization;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Association;

/// <summary>One event of the catalogue, as its preferred report has it. The id lasts through revisions and changes of source.</summary>
public sealed record CatalogEvent(long Id, Report Preferred, int ReportCount)
{
    /// <summary>Whether only the monitor's own sensors have seen it so far.</summary>
    public bool IsProvisional => Preferred.Source == Report.SensorSource;

    public Earthquake? ToEarthquake() => Preferred.ToEarthquake(Id.ToString(CultureInfo.InvariantCulture));
}
