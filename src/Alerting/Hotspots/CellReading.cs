using Aftershock.Alerting.Rules;
using Aftershock.Models.Forecasts;

namespace Aftershock.Alerting.Hotspots;

/// <summary>What a rule sees in one cell of a forecast.</summary>
internal sealed record CellReading(RegionForecast Forecast, WorldCell Cell, double Probability, double UsualProbability, double Intensity)
{
    public static CellReading At(RegionForecast forecast, int index, AlertRule rule)
    {
        var (chance, usual) = forecast.ChancesWithin(index, rule.RadiusKm, rule.Magnitude);
        return new CellReading(forecast, WorldCell.Of(forecast.Grid.Cells, index), chance, usual, forecast.RatesPerDayPerKm2[index]);
    }

    public double Value(AlertRule rule) => rule.Metric == AlertMetric.Probability ? Probability : Intensity;

    /// <summary>Enough to raise an alert.</summary>
    public bool IsHot(AlertRule rule) => Passes(rule, 1);

    /// <summary>Enough to keep an alert open.</summary>
    public bool IsWarm(AlertRule rule) => Passes(rule, rule.ClearShare);

    private bool Passes(AlertRule rule, double share) =>
        Value(rule) >= share * rule.Thresholds[0] && Probability >= share * rule.MinRatio * UsualProbability;
}
