using System.Globalization;
using System.Text.Json.Serialization;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Association;

/// <summary>One event of the catalogue, as its preferred report has it. The id lasts through revisions and changes of source.</summary>
public sealed record CatalogEvent(long Id, Report Preferred, int ReportCount)
{
    /// <summary>Whether only the monitor's own sensors have seen it so far.</summary>
    public bool IsProvisional => Preferred.Source == Report.SensorSource;

    /// <summary>The rupture, if an operator has outlined it.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal Ellipse? Rupture { get; init; }

    public Earthquake? ToEarthquake()
    {
        var quake = Preferred.ToEarthquake(Id.ToString(CultureInfo.InvariantCulture));
        return quake is null || Rupture is null ? quake : quake with { GivenRupture = Rupture };
    }
}
