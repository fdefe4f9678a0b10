using Aftershock.Alerting;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Monitoring;

/// <summary>
/// The only writer of the regions' state. All regions take each change before any is looked at, so that an earthquake on a border
/// makes one hotspot and not two halves in turn.
/// </summary>
internal sealed class ForecastEngine(
    RegionForecaster[] forecasters, long revision, TimeSpan horizon, TimeProvider clock, Func<Freshness> freshness)
{
    private readonly RegionForecast?[] _forecasts = new RegionForecast?[forecasters.Length];

    public Outlook Step(IEnumerable<Stimulus> stimuli)
    {
        foreach (var stimulus in stimuli)
        {
            switch (stimulus)
            {
                case CatalogUpdate update:
                    Apply(update);
                    break;
                case ModelSwap swap:
                    Swap(swap.Forecaster);
                    break;
                default:
                    Array.Clear(_forecasts);
                    break;
            }
        }

        var (now, data) = (clock.GetUtcNow(), freshness());
        var forecasts = forecasters.Select((forecaster, i) => _forecasts[i] ??= forecaster.Forecast(now, horizon, data.HeardUntil));
        return new Outlook(now, [.. forecasts], revision, data.Stale);
    }

    private void Apply(CatalogUpdate update)
    {
        revision = update.Revision;
        for (var i = 0; i < forecasters.Length; i++)
        {
            if (forecasters[i].Apply(update.Modelled) > 0)
            {
                _forecasts[i] = null;
            }
        }
    }

    private void Swap(RegionForecaster next)
    {
        var i = Array.FindIndex(forecasters, forecaster => forecaster.Grid == next.Grid);
        next.CatchUp(forecasters[i].Surroundings);
        (forecasters[i], _forecasts[i]) = (next, null);
    }
}
