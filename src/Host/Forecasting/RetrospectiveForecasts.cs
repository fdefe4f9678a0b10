using Aftershock.Ingest.Association;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Forecasting;

/// <summary>Models and forecasts from catalogue files. None of them uses an event at or after its own time.</summary>
internal static class RetrospectiveForecasts
{
    private const double ShakingGridMarginKm = 50;

    /// <summary>Fits a model on the events before a time. The starting models were fitted on later data, so they are not used.</summary>
    public static RegionModel FitModelBefore(
        this CatalogSelection selection, DateTimeOffset time, Region region, ModelKind kind, BackgroundChoice background,
        CancellationToken cancellation)
    {
        var past = selection.Before(time);
        var period = FittingPeriod(past, time);
        if (period.To < time)
        {
            selection.Warn($"the catalogue ends at {period.To.ToIso()}, so the forecast knows nothing of the earthquakes since");
        }

        var data = past.DataIn(region, period);
        var refit = new Refit { Surroundings = kind == ModelKind.Operational ? past.TriggeringEvents : null, Background = background };
        var result = refit.Run(data, cancellation);
        if (result.BackgroundFailure is { } failure)
        {
            selection.Warn($"{region.Name} does without the cluster background: {failure}");
        }

        if (result.Model!.Origin == ModelOrigin.Generic)
        {
            var reason = result.Refusal ?? $"too few earlier events to fit ({data.Targets.Count}, where {Refit.LeastEvents} are needed)";
            selection.Warn($"{region.Name} takes generic parameters: {reason}");
        }

        return result.Model;
    }

    /// <summary>Fits a model and gives it the events before a time. Files are known to be complete only up to their last event.</summary>
    public static (RegionForecaster Forecaster, DateTimeOffset CompleteUntil) CreateForecaster(
        this CatalogSelection selection, DateTimeOffset time, ModelKind kind, BackgroundChoice background, double gridMarginKm,
        CancellationToken cancellation)
    {
        var end = selection.ClampToEnd(time);
        var past = selection.Before(end);
        if (past.Reports.Count == 0 || past.From >= end)
        {
            throw new InvalidInputException($"the selection has no events before {end.ToIso()} to forecast from");
        }

        var region = past.Region();
        var completeUntil = past.Reports[^1].Origin.Time;
        var model = past.FitModelBefore(end, region, kind, background, cancellation);
        var forecaster = new RegionForecaster(new RegionGrid(region, gridMarginKm), model);
        forecaster.CatchUp([.. past.TriggeringEvents], Environment.ProcessorCount, cancellation);
        return (forecaster, completeUntil);
    }

    /// <summary>Forecasts shaking at each of some ascending times, from one model that is fitted before the first.</summary>
    public static List<(DateTimeOffset At, ShakingForecast Forecast)> ForecastShaking(
        this CatalogSelection selection, IReadOnlyList<DateTimeOffset> times, Region region, ShakingModel shaking,
        BackgroundChoice background, CancellationToken cancellation)
    {
        var model = selection.Before(selection.ClampToEnd(times[0]))
            .FitModelBefore(times[0], region, ModelKind.Operational, background, cancellation);
        var forecaster = new RegionForecaster(new RegionGrid(region, ShakingGridMarginKm), model);
        var shakingForecaster = new ShakingForecaster(Environment.ProcessorCount);
        var series = new List<(DateTimeOffset, ShakingForecast)>();
        foreach (var time in times)
        {
            var past = selection.Before(selection.ClampToEnd(time));
            var completeUntil = past.Reports[^1].Origin.Time;
            forecaster.CatchUp([.. past.TriggeringEvents], Environment.ProcessorCount, cancellation);
            var forecast = forecaster.Forecast(time, ShakingForecast.Horizons[0], completeUntil);
            series.Add((time, shakingForecaster.Refresh(shaking, [forecast], time, completeUntil, cancellation)));
        }

        return series;
    }

    private static TimeWindow FittingPeriod(CatalogSelection past, DateTimeOffset end)
    {
        if (past.Reports.Count == 0)
        {
            return new TimeWindow(end, end);
        }

        // A long time without events at the end means that the file stops there. It must not be fitted as a quiet time.
        var last = past.Reports[^1].Origin.Time;
        var endsEarly = end - last > past.MaxQuietTime();
        return new TimeWindow(past.From ?? past.Reports[0].Origin.Time, endsEarly ? last.AddMilliseconds(1) : end);
    }
}
