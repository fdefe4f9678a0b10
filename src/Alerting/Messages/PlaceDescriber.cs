using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Messages;

/// <summary>Says where something is in terms that its readers know.</summary>
internal sealed record PlaceDescriber(Gazetteer Gazetteer, IReadOnlyList<District> Districts)
{
    private const int MaxTowns = 3;

    public IReadOnlyList<NearbyTown> Towns(GeoPoint place) => Gazetteer.Near(place, MaxTowns);

    /// <summary>Those within reach, the nearest first, and among those that touch the area, the nearest to its focus.</summary>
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
