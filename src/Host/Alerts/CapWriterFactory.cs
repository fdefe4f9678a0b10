using Aftershock.Alerting.Cap;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Policies;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Alerts;

/// <summary>Creates a CAP writer that knows the regencies' outlines.</summary>
internal static class CapWriterFactory
{
    public static CapWriter Create(AlertingSettings settings, Uri site, IReadOnlyList<District> districts) =>
        new(settings.Cap, settings.Writer(site)) { FindTouchedRegencies = message => FindTouched(message, districts) };

    private static List<NamedDistrict> FindTouched(AlertMessage message, IReadOnlyList<District> districts)
    {
        var area = Region.FromPolygons(message.AlertId, message.Polygons());
        var outlines = districts.ToLookup(district => district.Code, district => district.Territory);
        return [.. message.Regencies.Where(regency => outlines[regency.Code].Any(outline => outline.Overlaps(area)))];
    }
}
