using Aftershock.Alerting.Rules;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;

namespace Aftershock.Alerting.Hotspots;

/// <summary>
/// A rule's values in one cell of a forecast. <c>Value</c> is the rule's metric. <c>TestedProbability</c> is the probability that the
/// rule's minimum ratio and minimum probability apply to, now and in the long term.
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
        var limits = rule.LimitsAt(cell.Centre);
        return new CellEvaluation(forecast, cell, probability, usual, forecast.RatesPerDayPerKm2[index], value, tested, limits);
    }

    /// <summary>A quick test that most cells fail: a cell can be warm only where these values reach <paramref name="minValue"/>.</summary>
    public static ReadOnlySpan<float> Screen(RegionForecast forecast, AlertRule rule, ShakingForecast? shaking, out double minValue)
    {
        minValue = rule.MinWarmValue;
        switch (rule.Metric)
        {
            case AlertMetric.Shaking:
                var cells = Enumerable.Range(0, forecast.Grid.Cells.Count);
                return cells.Select(i => (float)ShakingAt(forecast, i, rule, shaking).Now).ToArray();
            case AlertMetric.Intensity:
                return forecast.RatesPerDayPerKm2;
            case AlertMetric.Expected:
                minValue /= forecast.ShareAbove(rule.Magnitude);
                return forecast.ExpectedWithin(rule.RadiusKm);
            case AlertMetric.Ratio:
                minValue = rule.ClearShare * rule.MinProbability;
                return forecast.LeadingWithin(rule.RadiusKm, rule.Magnitude);
            default:
                // The probability 1 − exp(−n) is never more than the count n.
                return forecast.LeadingWithin(rule.RadiusKm, rule.Magnitude);
        }
    }

    public AlertLevel Level(double share = 1) => Limits.GetLevel(Value, share);

    /// <summary>A hot cell passes the rule's thresholds, and can raise an alert.</summary>
    public bool IsHot(AlertRule rule) => Passes(rule, 1);

    /// <summary>A warm cell passes the lower thresholds that keep an alert open.</summary>
    public bool IsWarm(AlertRule rule) => rule.Area?.Contains(Cell.Centre) != false && Passes(rule, rule.ClearShare);

    private static (double Now, double Usual) ShakingAt(RegionForecast forecast, int index, AlertRule rule, ShakingForecast? shaking) =>
        shaking?.OnMap(forecast.Grid.Region, forecast.Grid.Cells.Centre(index), rule.Mmi, rule.Horizon) is { } probability
            ? (probability.Probability, probability.UsualProbability)
            : (0, 0);

    private bool Passes(AlertRule rule, double share) =>
        Value >= share * Limits.Thresholds[0]
        && TestedProbability.Now >= share * Math.Max(rule.MinProbability, Limits.MinRatio * TestedProbability.Usual);
}
