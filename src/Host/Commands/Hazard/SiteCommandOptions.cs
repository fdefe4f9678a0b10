using System.CommandLine;
using Aftershock.Host.Common;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Commands;

internal sealed record Site(string Name, GeoPoint Place);

/// <summary>The options that say where shaking is wanted, and what lies below.</summary>
internal sealed class SiteCommandOptions(Command command, double defaultVs30)
{
    private const int TownsByDefault = 5;

    private readonly Option<string[]> _sites =
        command.Repeatable("--site", "NAME=LON,LAT", "A site. Repeat for more. Default: the region's largest towns.");
    private readonly Option<string> _slab = command.Flag("--slab", "FILE", "A slab model: a table of lon, lat and depth, such as Slab2.");
    private readonly Option<string> _vs30 =
        command.Flag("--vs30", "M/S|A-E", $"The ground's speed, or its NEHRP class. Default: {defaultVs30}.");

    public double Vs30(ParseResult parsed) => parsed.Read(_vs30, defaultVs30, text => text.ToUpperInvariant() switch
    {
        "A" => 1600,
        "B" => 800,
        "C" => 560,
        "D" => 270,
        "E" => 150,
        _ => BoundedNumber.Parse(text, 100, 3000),
    });

    public SlabSurface? Slab(ParseResult parsed) => parsed.Read<SlabSurface?>(_slab, null, GeodeticFiles.ReadSlab);

    public List<Site> Sites(ParseResult parsed, Region region)
    {
        List<Site> given = [.. parsed.Pairs(_sites, Place).Select(pair => new Site(pair.Key, pair.Value))];
        if (given.Find(site => !region.IsWithin(site.Place, 300)) is { } far)
        {
            throw new InvalidInputException($"--site: {far.Name} is over 300 km from the region; the order is longitude, latitude");
        }

        var towns = EmbeddedResources.Gazetteer.Within(region.Bounds).Where(town => region.Contains(town.Place)).Take(TownsByDefault);
        return given.Count > 0
            ? given
            : [.. towns.Select(town => new Site(town.Name, town.Place)).DefaultIfEmpty(new Site("centre", region.Bounds.Centre))];
    }

    private static GeoPoint Place(string text) => text.Split(',') is [var longitude, var latitude]
        ? new GeoPoint(
            OptionExtensions.Named("the latitude, which comes second", () => BoundedNumber.Parse(latitude, -90, 90)),
            GeoPoint.WrapLongitude(BoundedNumber.Parse(longitude, -180, 360)))
        : throw new InvalidInputException($"'{text}' is not a longitude and a latitude, such as 100.35,-0.95");
}
