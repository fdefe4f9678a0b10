using Aftershock.Alerting;
using Aftershock.Alerting.Notices;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Monitoring;

/// <summary>
/// The only writer of the regions' state. All regions take each change before any is looked at, so that an earthquake on a border
/// makes one hotspot and not two halves in turn.
/// </summary>
internal sealed class ForecastEngine(
    RegionForecaster[] forecasters, long revision, AlertingSettings rules, TimeProvider clock, Func<Freshness> freshness)
{
    // For each region, its forecast over each horizon, the usual one first.
    private readonly RegionForecast[]?[] _forecasts = new RegionForecast[forecasters.Length][];
    private readonly Dictionary<(int Region, TimeSpan Horizon), (RegionForecast Basis, RegionForecast Forecast)> _asked = [];
    private readonly DateTimeOffset?[] _heardUntil = new DateTimeOffset?[forecasters.Length];
    private readonly Lock _gate = new();
    private readonly Dictionary<long, Earthquake> _strong = [];
    private TimeSpan[] _horizons = HorizonsOf(rules);
    private ShakingUpdate? _shaking;

    /// <summary>Takes note of the stored events that a notice could be about.</summary>
    public void Recall(IEnumerable<CatalogEvent> events) => Watch(events.Select(item => new EventChange(null, item)));

    /// <summary>A region's latest forecast over some horizons. Any thread may ask, and asking changes no later forecast.</summary>
    public RegionForecast[] Over(Region region, IEnumerable<TimeSpan> horizons)
    {
        using var turn = _gate.EnterScope();
        var i = Array.FindIndex(forecasters, forecaster => forecaster.Grid.Region == region);
        var basis = _forecasts[i]![0];
        return [.. horizons.Select(horizon => horizon == basis.Horizon ? basis : Other(horizon))];

        RegionForecast Other(TimeSpan horizon)
        {
            if (_asked.GetValueOrDefault((i, horizon)).Basis != basis)
            {
                _asked[(i, horizon)] = (basis, forecasters[i].Forecast(basis.Time, horizon, _heardUntil[i]));
            }

            return _asked[(i, horizon)].Forecast;
        }
    }

    public Outlook Step(IEnumerable<Stimulus> stimuli)
    {
        using var turn = _gate.EnterScope();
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
                case ShakingUpdate shaking:
                    _shaking = shaking;
                    break;
                case PolicyChange change:
                    Adopt(change.Policy.Settings);
                    break;
                case Tick { Matters: { } matters }:
                    Forget(i => _forecasts[i]?.Any(matters) != false);
                    break;
                default:
                    Forget(_ => true);
                    break;
            }
        }

        var (now, data) = (clock.GetUtcNow(), freshness());
        var all = forecasters.Select((_, i) => _forecasts[i] ??= Forecast(i, now, data.HeardUntil)).ToList();
        foreach (var (id, _) in _strong.Where(pair => now - pair.Value.Time > NoticeRule.CorrectionPeriod))
        {
            _strong.Remove(id);
        }

        return new Outlook(now, all.ConvertAll(forecasts => forecasts[0]), revision, data.Stale)
        {
            OtherHorizons = [.. all.SelectMany(forecasts => forecasts.Skip(1))],
            ShakingModel = _shaking?.Model,
            Shaking = _shaking?.Forecast,
            StrongEarthquakes = [.. _strong.Values.Order(Earthquake.ByTime)],
        };
    }

    private static TimeSpan[] HorizonsOf(AlertingSettings settings) =>
        [.. settings.Rules.Prepend(settings.Rule).Select(x => x.Horizon).Distinct()];

    private static RegionForecaster On(RegionGrid grid, RegionModel model, RegionForecaster previous)
    {
        var forecaster = new RegionForecaster(grid, model);
        forecaster.CatchUp(previous.Surroundings, Environment.ProcessorCount);
        return forecaster;
    }

    private RegionForecast[] Forecast(int region, DateTimeOffset now, DateTimeOffset? heardUntil)
    {
        _heardUntil[region] = heardUntil;
        return Array.ConvertAll(_horizons, horizon => forecasters[region].Forecast(now, horizon, heardUntil));
    }

    private void Forget(Func<int, bool> isOutdated)
    {
        foreach (var i in Enumerable.Range(0, forecasters.Length).Where(isOutdated))
        {
            _forecasts[i] = null;
        }
    }

    private void Apply(CatalogUpdate update)
    {
        revision = update.Revision;
        Watch(update.Changes);
        Forget(i => forecasters[i].Apply(update.Modelled) > 0);
    }

    private void Watch(IEnumerable<EventChange> changes)
    {
        foreach (var (before, after) in changes)
        {
            _strong.Remove(before?.Id ?? 0);
            if (after is { Preferred.Origin.Magnitude: >= NoticeRule.LeastMagnitude } && after.ToEarthquake() is { } quake)
            {
                // Its notice needs the forecast of this moment, even if it changes no model.
                _strong[after.Id] = quake;
                Forget(i => forecasters[i].Grid.Region.Bounds.Contains(quake.Epicentre));
            }
        }
    }

    /// <summary>A rule with a larger radius needs a wider margin round each region.</summary>
    private void Adopt(AlertingSettings settings)
    {
        _horizons = HorizonsOf(settings);
        Forget(_ => true);
        foreach (var (i, old) in forecasters.Index().Where(x => x.Item.Grid.MarginKm < settings.LargestRadiusKm))
        {
            forecasters[i] = On(new RegionGrid(old.Grid.Region, settings.LargestRadiusKm), old.Model, old);
        }
    }

    private void Swap(RegionForecaster next)
    {
        var i = Array.FindIndex(forecasters, forecaster => forecaster.Grid.Region == next.Grid.Region);
        next.CatchUp(forecasters[i].Surroundings);
        (forecasters[i], _forecasts[i]) = (next.Grid == forecasters[i].Grid ? next : On(forecasters[i].Grid, next.Model, next), null);
    }
}
