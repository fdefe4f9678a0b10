using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>Follows the regions' forecasts with forecasters of its own, so that it can look at any later time.</summary>
public sealed class ShakingForecaster(int threads)
{
    private readonly Dictionary<Region, (RegionForecaster Forecaster, object? Events)> _regions = [];

    public ShakingForecast Refresh(
        ShakingModel model,
        IEnumerable<RegionForecast> latest,
        DateTimeOffset time,
        DateTimeOffset? heardUntil,
        CancellationToken cancellation = default)
    {
        var regions = latest.Select(forecast =>
        {
            var (forecaster, events) = _regions.GetValueOrDefault(forecast.Grid.Region);
            if (!ReferenceEquals(forecaster?.Model, forecast.Model) || forecaster.Grid != forecast.Grid)
            {
                forecaster = new RegionForecaster(forecast.Grid, forecast.Model);
                events = null;
            }

            if (events != forecast.Surroundings)
            {
                forecaster.CatchUp(forecast.Surroundings, threads, cancellation);
            }

            _regions[forecast.Grid.Region] = (forecaster, forecast.Surroundings);
            return (IReadOnlyList<RegionForecast>)
                [.. ShakingForecast.Horizons.Select(horizon => forecaster.Forecast(time, horizon, heardUntil))];
        });
        return new ShakingForecast(model, [.. regions], new DeterministicParallel(threads, cancellation));
    }
}
