using Aftershock.Host.Refitting;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>What the model says when it is given true earthquakes directly. It knows no source, store or alert.</summary>
internal static class TrueForecast
{
    /// <summary>The agencies' epicentres are some kilometres off, so the monitor's probability may differ by this factor.</summary>
    public const double Tolerance = 1.25;

    public const double WarmProbability = 0.05;

    private const double RadiusKm = 50;
    private const double PeakSearchKm = 100;

    private static readonly RegionGrid Grid = new(Scenario.Region, RadiusKm);
    private static readonly RegionModel Model = StartingModels.GetModel(Scenario.Region, ModelledRange.Default, ModelKind.Operational);

    /// <summary>The probability at which each level of the default rule begins.</summary>
    public static IReadOnlyDictionary<string, double> Thresholds { get; } =
        new Dictionary<string, double> { ["elevated"] = 0.1, ["high"] = 0.3, ["very-high"] = 0.6 };

    public static bool IsClearlyHot(double probability) => probability >= Tolerance * Thresholds["elevated"];

    /// <summary>The highest probability near a place of an M5 within 50 km in the next day.</summary>
    public static double PeakProbability(IEnumerable<Earthquake> earthquakes, DateTimeOffset time, GeoPoint place)
    {
        var forecaster = new RegionForecaster(Grid, Model);
        forecaster.CatchUp([.. earthquakes.Where(quake => quake.Time <= time)]);
        var forecast = forecaster.Forecast(time, TimeSpan.FromDays(1));
        return Enumerable.Range(0, Grid.Cells.Count)
            .Where(cell => Grid.Cells.Centre(cell).DistanceKm(place) <= PeakSearchKm && Scenario.Region.Contains(Grid.Cells.Centre(cell)))
            .Max(cell => forecast.ChancesWithin(cell, RadiusKm, 5).Now);
    }
}
