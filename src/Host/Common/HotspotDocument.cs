using Aftershock.Models;
using Aftershock.Models.Clusters;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Common;

/// <summary>A long-term hotspot, with its rate of modelled events.</summary>
internal sealed record HotspotDocument(string Place, double Latitude, double Longitude, double RatePerDayPerKm2, double TimesMean)
{
    /// <summary>Finds the hotspots in a map of events per km² over a period of <paramref name="days"/>.</summary>
    public static IReadOnlyList<HotspotDocument> FromMap(CellMap intensities, double days) =>
    [
        .. LongTermHotspot.Of(intensities).Select(hotspot => new HotspotDocument(
            EmbeddedResources.Gazetteer.Describe(hotspot.Place),
            hotspot.Place.Latitude,
            hotspot.Place.Longitude,
            (hotspot.Intensity / days).ToSignificant(3),
            hotspot.TimesMean.ToSignificant(3))),
    ];
}
