using Aftershock.Host.Common;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Exports;

/// <summary>Reads the area of a forecast, in the forms that the command line and the API share.</summary>
internal static class ForecastAreaParser
{
    public static ForecastArea Parse(RegionForecast forecast, string? sequence, string? circle, Region? polygon)
    {
        var region = forecast.Grid.Region;
        var area = (sequence, circle, polygon) switch
        {
            (not null, null, null) => ForecastArea.Sequence(forecast, sequence),
            (null, not null, null) => new ForecastArea(region) { Circle = ParseCircle(circle) },
            (null, null, _) => new ForecastArea(region) { Polygon = polygon },
            _ => throw new InvalidInputException("give only one of a sequence, a circle and a polygon"),
        };

        // A small area may hold no cell's centre, so its own corners or centre are tried too.
        var cells = forecast.Grid.Cells;
        var places = Enumerable.Range(0, cells.Count).Select(cells.Centre)
            .Concat(polygon?.Rings[0] ?? (area.Circle is { } round ? [round.Centre] : region.Rings[0]));
        return places.Any(area.Contains) ? area : throw new InvalidInputException($"the area lies outside {region.Name}");
    }

    public static Region ParsePolygon(string text) => text.Split(',') is { Length: >= 6 } numbers && numbers.Length % 2 == 0
        ? Region.FromPolygons("polygon", [[[.. numbers.Chunk(2).Select(pair => ParsePoint(pair[0], pair[1]))]]])
        : throw new InvalidInputException($"'{text}' is not a polygon as LON,LAT,LON,LAT,LON,LAT,...");

    private static (GeoPoint, double) ParseCircle(string text) => text.Split(',') is [var longitude, var latitude, var radius]
        ? (ParsePoint(longitude, latitude), BoundedNumber.Parse(radius, 0.1, 20_000))
        : throw new InvalidInputException($"'{text}' is not a circle as LON,LAT,KM");

    private static GeoPoint ParsePoint(string longitude, string latitude) =>
        new(BoundedNumber.Parse(latitude, -90, 90), GeoPoint.WrapLongitude(BoundedNumber.Parse(longitude, -360, 360)));
}
