using System.CommandLine;
using Aftershock.Host.Common;
using Aftershock.Host.Reports;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Commands;

/// <summary>The options for the sites at which shaking is computed, their ground, and the slab below.</summary>
internal sealed class SiteCommandOptions(Command command, double defaultVs30)
{
    private readonly Option<string[]> _sites =
        command.AddListOption("--site", "NAME=LON,LAT", "A site. Repeat for more. Default: the region's largest towns.");
    private readonly Option<string> _slab = command.AddOption(
        "--slab", "FILE", "A slab model: a table of lon, lat and depth, such as Slab2.");
    private readonly Option<string> _vs30 =
        command.AddOption("--vs30", "M/S|A-E", $"The ground's speed, or its NEHRP class. Default: {defaultVs30}.");

    public double ReadVs30(ParseResult parsed) => parsed.Read(_vs30, defaultVs30, text => text.ToUpperInvariant() switch
    {
        "A" => 1600,
        "B" => 800,
        "C" => 560,
        "D" => 270,
        "E" => 150,
        _ => BoundedNumber.Parse(text, 100, 3000),
    });

    public SlabSurface? ReadSlab(ParseResult parsed) => parsed.Read<SlabSurface?>(_slab, null, GeodeticFiles.ReadSlab);

    public List<Site> ReadSites(ParseResult parsed, Region region)
    {
        List<Site> given = [.. parsed.GetPairs(_sites, ParsePlace).Select(pair => new Site(pair.Key, pair.Value))];
        if (given.Find(site => !region.IsWithin(site.Place, 300)) is { } far)
        {
            throw new InvalidInputException($"--site: {far.Name} is over 300 km from the region; the order is longitude, latitude");
        }

        return given.Count > 0 ? given : Site.DefaultsFor(region);
    }

    private static GeoPoint ParsePlace(string text) => text.Split(',') is [var longitude, var latitude]
        ? new GeoPoint(
            OptionExtensions.WithErrorPrefix("the latitude, which comes second", () => BoundedNumber.Parse(latitude, -90, 90)),
            GeoPoint.WrapLongitude(BoundedNumber.Parse(longitude, -180, 360)))
        : throw new InvalidInputException($"'{text}' is not a longitude and a latitude, such as 100.35,-0.95");
}
