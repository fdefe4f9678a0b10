using Aftershock.Host.Common;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Reports;

/// <summary>A named place for which hazard or shaking is computed.</summary>
internal sealed record Site(string Name, GeoPoint Place)
{
    private const int DefaultTowns = 5;

    /// <summary>The region's largest towns, or its centre if it has none.</summary>
    public static List<Site> DefaultsFor(Region region) =>
    [
        .. EmbeddedResources.Gazetteer.Within(region.Bounds)
            .Where(town => region.Contains(town.Place))
            .Take(DefaultTowns)
            .Select(town => new Site(town.Name, town.Place))
            .DefaultIfEmpty(new Site("centre", region.Bounds.Centre)),
    ];
}
