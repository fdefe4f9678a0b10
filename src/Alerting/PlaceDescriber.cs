using Aftershock.Alerting.Messages;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting;

/// <summary>Finds the towns and districts that a message names for a place.</summary>
internal sealed record PlaceDescriber(Gazetteer Gazetteer, IReadOnlyList<District> Districts)
{
    private const int MaxTowns = 3;

    public IReadOnlyList<NearbyTown> Towns(GeoPoint place) => Gazetteer.Near(place, MaxTowns);

    /// <summary>The districts within a distance of an area, the nearest first. Ties go to the one nearest to the focus.</summary>
    public IReadOnlyList<NamedDistrict> DistrictsNear(Func<Territory> area, GeoPoint focus, double reachKm)
    {
        var shape = Districts.Count > 0 ? area() : null;
        var point = new Territory(focus, 0);
        return
        [
            .. Districts.Select(district => (District: district, Km: district.Territory.DistanceKm(shape!, reachKm)))
                .Where(x => x.Km is not null)
                .OrderBy(x => x.Km).ThenBy(x => x.District.Territory.DistanceKm(point, 2000))
                .Select(x => new NamedDistrict(x.District.Code, x.District.Name)),
        ];
    }
}
