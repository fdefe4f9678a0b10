using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Simulation;

/// <summary>The part of a region that a forecast is about. What lies outside the region is never counted.</summary>
public sealed record ForecastArea(Region Region)
{
    private const double LookBackDays = 365;

    // A smaller rupture fits well inside the smallest circle.
    private const double MinRuptureMagnitude = 6.5;

    // An ellipse of this many times the rupture's scale holds 86 percent of the direct aftershocks.
    private const double ZoneScales = 3;
    private const double MinSemiAxisKm = 30;
    private const double MaxSemiAxisKm = 2000;

    public Region? Polygon { get; init; }

    public (GeoPoint Centre, double RadiusKm)? Circle { get; init; }

    /// <summary>The mainshock, when the area is a sequence's aftershock zone.</summary>
    public Earthquake? Mainshock { get; init; }

    /// <summary>The outline of the zone, where it follows a rupture. <see cref="Circle"/> then reaches just round it.</summary>
    internal Ellipse? Zone { get; init; }

    /// <summary>
    /// Returns an earthquake's aftershock zone. Under an operational model, that of a large one is an ellipse round its rupture. Any other
    /// is the USGS's circle, with a radius of 10^(0.69 M − 3.22) km, but here at least 30, for errors of location.
    /// </summary>
    /// <param name="forecast">Holds the events.</param>
    /// <param name="id">An event's id, or "largest": the region's largest of the past month, or failing that of the past year.</param>
    public static ForecastArea Sequence(RegionForecast forecast, string id)
    {
        var region = new ForecastArea(forecast.Grid.Region);
        var mainshock = id == "largest" ? region.FindLargest(forecast) : region.FindById(forecast, id);
        var model = forecast.Model;
        var isLarge = mainshock.Magnitude >= MinRuptureMagnitude || mainshock.GivenRupture is not null;
        var circle = region with { Circle = (mainshock.Epicentre, Mainshocks.ZoneRadiusKm(mainshock.Magnitude)), Mainshock = mainshock };
        if (!isLarge || model.Operational is null || !model.ParentCalculator.HasRuptures)
        {
            return circle;
        }

        var later = forecast.Surroundings.Skip(forecast.Surroundings.IndexOf(mainshock)).Where(model.TriggerRange.Includes);
        var rupture = new RuptureTimeline(mainshock, later, model.ParentCalculator).Latest;
        var zone = Ellipse.FromAxes(rupture.Centre, SemiAxis(rupture.SemiMajorKm), SemiAxis(rupture.SemiMinorKm), rupture.StrikeDegrees);

        // A polygon cannot go round a pole.
        if ((90 - Math.Abs(zone.Centre.Latitude)) * GeoPoint.KmPerDegree < 2 * zone.SemiMajorKm)
        {
            return circle;
        }

        var outline = zone.Outline();
        return region with
        {
            Zone = zone,
            Polygon = Region.FromPolygons("zone", [[outline]]),
            Circle = (mainshock.Epicentre, Math.Ceiling(1.01 * outline.Max(mainshock.Epicentre.DistanceKm))),
            Mainshock = mainshock,
        };

        static double SemiAxis(double scaleKm) => Math.Clamp(ZoneScales * scaleKm, MinSemiAxisKm, MaxSemiAxisKm);
    }

    /// <summary>Returns the whole circle round a sequence's zone, for a format that can describe no other shape.</summary>
    internal ForecastArea WithoutZone() => Zone is null ? this : this with { Zone = null, Polygon = null };

    public bool Contains(GeoPoint place) =>
        Region.Contains(place) && Polygon?.Contains(place) != false && !(Circle?.Centre.DistanceKm(place) > Circle?.RadiusKm);

    /// <summary>Returns the mainshock, or else the largest event of the past year in the area.</summary>
    public Earthquake? Largest(RegionForecast forecast) => Mainshock ?? Largest(forecast, LookBackDays);

    private Earthquake FindLargest(RegionForecast forecast) => Largest(forecast, 30)
        ?? Largest(forecast, LookBackDays)
        ?? throw new InvalidInputException($"{Region.Name} has had no modelled earthquake in the past year to follow");

    private Earthquake FindById(RegionForecast forecast, string id) =>
        forecast.Events.LastOrDefault(quake => quake.Id == id || quake.Id.EndsWith($"/{id}", StringComparison.Ordinal))
        ?? throw new InvalidInputException($"no modelled earthquake in or near {Region.Name} has the id '{id}'");

    private Earthquake? Largest(RegionForecast forecast, double days) => forecast.Events.Reverse()
        .TakeWhile(quake => (forecast.Time - quake.Time).TotalDays < days)
        .Where(quake => Contains(quake.Epicentre))
        .MaxBy(quake => quake.Magnitude);
}
