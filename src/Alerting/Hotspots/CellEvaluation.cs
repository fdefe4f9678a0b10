using Aftershock.Alerting.Rules;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;

namespace Aftershock.Alerting.Hotspots;

/// <summary>
/// What a rule sees in one cell of a forecast. <c>Value</c> is its metric, and <c>Odds</c> the chance that its limits test, now and in the
/// long term.
/// </summary>
internal sealed record CellEvaluation(
    RegionForecast Forecast,
    WorldCell Cell,
    double Probability,
    double UsualProbability,
    double Intensity,
    double Value,
    (double Now, double Usual) TestedProbability,
    AlertLimits Limits)
{
    public static CellEvaluation At(RegionForecast forecast, int index, AlertRule rule, ShakingForecast? shaking)
    {
        var (probability, usual) = forecast.ChancesWithin(index, rule.RadiusKm, rule.Magnitude);
        var tested = rule.Metric == AlertMetric.Shaking ? ShakingAt(forecast, index, rule, shaking) : (Now: probability, Usual: usual);
        var value = rule.Metric switch
        {
            AlertMetric.Probability or AlertMetric.Shaking => tested.Now,
            AlertMetric.Intensity => forecast.RatesPerDayPerKm2[index],
            AlertMetric.Expected => forecast.ExpectedWithin(rule.RadiusKm)[index] * forecast.ShareAbove(rule.Magnitude),
            _ => forecast.ExpectedWithin(rule.RadiusKm)[index] / Math.Max(1e-12, forecast.UsualWithin(index, rule.RadiusKm)),
        };
        var cell = WorldCell.From(forecast.Grid.Cells, index);
        return new CellEvaluation(forecast, cell, probability, usual, forecast.RatesPerDayPerKm2[index], value, tested, rule.LimitsAt(cell.Centre));
    }

    /// <summary>A quick test that most cells fail: a cell can be warm only where these values reach the least.</summary>
    public static ReadOnlySpan<float> Screen(RegionForecast forecast, AlertRule rule, ShakingForecast? shaking, out double minValue)
    {
        if (rule.Metric == AlertMetric.Shaking)
        {
            minValue = rule.MinWarmValue;
            return Enumerable.Range(0, forecast.Grid.Cells.Count).Select(i => (float)ShakingAt(forecast, i, rule, shaking).Now).ToArray();
        }

        // A chance is never more than the expected count.
        (var metric, minValue) = rule.Metric == AlertMetric.Ratio
            ? (AlertMetric.Probability, rule.ClearShare * rule.MinProbability)
            : (rule.Metric, rule.MinWarmValue / (rule.Metric == AlertMetric.Expected ? forecast.ShareAbove(rule.Magnitude) : 1));
        return metric == AlertMetric.Probability ? forecast.LeadingWithin(rule.RadiusKm, rule.Magnitude)
            : metric == AlertMetric.Intensity ? forecast.RatesPerDayPerKm2
            : forecast.ExpectedWithin(rule.RadiusKm);
    }

    public AlertLevel Level(double share = 1) => Limits.GetLevel(Value, share);

    /// <summary>Enough to raise an alert.</summary>
    public bool IsHot(AlertRule rule) => Passes(rule, 1);

    /// <summary>Enough to keep an alert open.</summary>
    public bool IsWarm(AlertRule rule) => rule.Area?.Contains(Cell.Centre) != false && Passes(rule, rule.ClearShare);

    private static (double Now, double Usual) ShakingAt(RegionForecast forecast, int index, AlertRule rule, ShakingForecast? shaking) =>
        shaking?.OnMap(forecast.Grid.Region, forecast.Grid.Cells.Centre(index), rule.Mmi, rule.Horizon) is { } probability
            ? (probability.Probability, probability.UsualProbability)
            : (0, 0);

    private bool Passes(AlertRule rule, double share) =>
        Value >= share * Limits.Thresholds[0] && TestedProbability.Now >= share * Math.Max(rule.MinProbability, Limits.MinRatio * TestedProbability.Usual);
}
