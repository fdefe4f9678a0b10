namespace Aftershock.Models.Evaluation;

/// <summary>The mean scores of some forecasts of a count. A member is null where the forecasts lack what it needs.</summary>
internal sealed record CountScore(
    int Forecasts, double QuantileLoss, double? LogScore, double? Coverage50, double Coverage95, double? Expected, int Observed)
{
    public static CountScore? From(IEnumerable<CountOutcome> outcomes) =>
        From([.. outcomes.Select(x => (new ReferenceForecast(x.Quantiles, x.Expected, x.LogScore), x.Observed))]);

    public static CountScore? From(List<(ReferenceForecast Forecast, int Observed)> rows) => rows.Count == 0
        ? null
        : new CountScore(
            rows.Count,
            rows.Average(x => x.Forecast.Quantiles.Loss(x.Observed)),
            rows.Average(x => x.Forecast.LogScore),
            rows.Average(x => x.Forecast.Quantiles.Range50Holds(x.Observed) is { } holds ? Convert.ToDouble(holds) : (double?)null),
            rows.Average(x => Convert.ToDouble(x.Forecast.Quantiles.Range95Holds(x.Observed))),
            rows.TrueForAll(x => x.Forecast.Mean is not null) ? rows.Sum(x => x.Forecast.Mean) : null,
            rows.Sum(x => x.Observed));
}
