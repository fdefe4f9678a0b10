using System.Collections.Concurrent;
using Aftershock.Alerting;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Policies;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Forecasting;

/// <summary>
/// The only writer of the regions' state. All regions take each change before any forecast is made, so that an earthquake on a border
/// makes one hotspot and not two halves in turn.
/// </summary>
internal sealed class ForecastEngine
{
    // An earthquake that no agency lists still has aftershocks, but they hardly matter after this.
    private static readonly TimeSpan MaxProvisionalAge = TimeSpan.FromDays(30);

    private readonly Lock _lock = new();
    private readonly Dictionary<long, Earthquake> _strong = [];
    private readonly Dictionary<long, Earthquake> _provisional = [];
    private readonly CatalogWriter _catalog;
    private readonly DataFreshnessProvider _freshness;
    private readonly TimeProvider _clock;
    private readonly RegionForecaster[] _forecasters;

    // One for each forecaster. Null means that the region's forecasts must be computed again.
    private readonly CachedForecasts?[] _cached;
    private TimeSpan[] _horizons;
    private long _revision;
    private ShakingUpdate? _shaking;

    /// <summary>Loads the stored events, and each region's latest stored model. A region that has none gets its first.</summary>
    public ForecastEngine(
        CatalogWriter catalog,
        CatalogRepository events,
        ModelRepository models,
        ForecasterCache cache,
        DataFreshnessProvider freshness,
        InitialState initial,
        IOptions<MonitorSettings> options,
        TimeProvider clock)
    {
        _catalog = catalog;
        _freshness = freshness;
        _clock = clock;
        _horizons = GetHorizons(initial.Policy.Settings);

        var history = catalog.ReadHistory();
        List<(RegionGrid Grid, RegionModel Model)> regions = [.. options.Value.Regions.Select(region => (
            new RegionGrid(region, initial.Policy.Settings.LargestRadiusKm),
            models.Latest(region) ?? models.Add(region, initial.GetFirstModel(region), clock.GetUtcNow())))];
        _forecasters = [.. Partitioner.Create(regions, loadBalance: true).AsParallel().AsOrdered()
            .Select(region => cache.Build(region.Grid, region.Model, history, Environment.ProcessorCount))];
        _cached = new CachedForecasts[_forecasters.Length];
        _revision = events.Revision;

        var lastWeek = new TimeWindow(clock.GetUtcNow() - NoticeRule.CorrectionPeriod, DateTimeOffset.MaxValue);
        var strong = events.GetPage(new EventQuery(lastWeek, NoticeRule.LeastMagnitude, OldestFirst: true, null, int.MaxValue)).Events;
        TrackEvents(strong.Concat(events.GetProvisionalEvents(int.MaxValue)).Select(item => new EventChange(null, item)));
    }

    /// <summary>
    /// A region's latest forecast over some horizons. Any thread may ask, and asking changes no later forecast. It holds up the alert
    /// path for a millisecond a horizon, so a thread of low priority must not call it.
    /// </summary>
    public RegionForecast[] GetForecasts(Region region, IEnumerable<TimeSpan> horizons, bool withProvisional = true)
    {
        using var scope = _lock.EnterScope();
        var i = Array.FindIndex(_forecasters, forecaster => forecaster.Grid.Region == region);
        return [.. horizons.Select(horizon => Forecast(i, horizon)).Select(x => withProvisional ? x.All : x.Confirmed)];
    }

    /// <returns>The forecasts from all earthquakes, and those without the provisional ones.</returns>
    public (Outlook All, Outlook Confirmed) Step(IEnumerable<PipelineInput> inputs)
    {
        using var scope = _lock.EnterScope();
        foreach (var input in inputs)
        {
            Apply(input);
        }

        var now = _clock.GetUtcNow();
        var freshness = _freshness.Current;
        Expire(_strong, now - NoticeRule.CorrectionPeriod);
        Expire(_provisional, now - MaxProvisionalAge);
        for (var i = 0; i < _cached.Length; i++)
        {
            _cached[i] ??= new CachedForecasts(now, freshness.CompleteUntil);
        }

        var forecasts = _horizons.SelectMany(horizon => _forecasters.Select((_, i) => Forecast(i, horizon))).ToList();
        var confirmed = ToOutlook(forecasts.ConvertAll(x => x.Confirmed), _strong.Where(pair => !_provisional.ContainsKey(pair.Key)));
        if (_provisional.Count == 0)
        {
            return (confirmed, confirmed);
        }

        var provisionalIds = _provisional.Values.Select(quake => quake.Id).ToHashSet();
        return (ToOutlook(forecasts.ConvertAll(x => x.All), _strong) with { Provisional = provisionalIds }, confirmed);

        Outlook ToOutlook(List<RegionForecast> list, IEnumerable<KeyValuePair<long, Earthquake>> strong) =>
            new(now, list[.._forecasters.Length], _revision, freshness.Stale)
            {
                OtherHorizons = list[_forecasters.Length..],
                DataAsOf = freshness.DataAsOf,
                ExpectsCompleteData = freshness.ExpectsCompleteData,
                ShakingModel = _shaking?.Model,
                Shaking = _shaking?.Forecast,
                StrongEarthquakes = [.. strong.Select(pair => pair.Value).Order(Earthquake.ByTime)],
            };
    }

    private static TimeSpan[] GetHorizons(AlertingSettings settings) =>
        [.. settings.Rules.Prepend(settings.Rule).Select(x => x.Horizon).Distinct()];

    private static RegionForecaster Rebuild(RegionGrid grid, RegionModel model, RegionForecaster previous)
    {
        var forecaster = new RegionForecaster(grid, model);
        forecaster.CatchUp(previous.Surroundings, Environment.ProcessorCount);
        return forecaster;
    }

    private static void Expire(Dictionary<long, Earthquake> events, DateTimeOffset before)
    {
        foreach (var (id, _) in events.Where(pair => pair.Value.Time < before))
        {
            events.Remove(id);
        }
    }

    private void Apply(PipelineInput input)
    {
        switch (input)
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
                ApplyRules(change.Policy.Settings);
                break;
            case ClockTick { Filter: { } filter }:
                Invalidate(i => _cached[i] is null || _horizons.Any(horizon => filter(Forecast(i, horizon).All)));
                break;
            default:
                Invalidate(_ => true);
                break;
        }
    }

    private (RegionForecast All, RegionForecast Confirmed) Forecast(int region, TimeSpan horizon)
    {
        var cached = _cached[region]!;
        if (!cached.ByHorizon.TryGetValue(horizon, out var pair))
        {
            var confirmed = _forecasters[region].Forecast(cached.Time, horizon, cached.CompleteUntil);
            pair = (_forecasters[region].With(confirmed, _provisional.Values), confirmed);
            cached.ByHorizon[horizon] = pair;
        }

        return pair;
    }

    private void Invalidate(Func<int, bool> isOutdated)
    {
        foreach (var i in Enumerable.Range(0, _forecasters.Length).Where(isOutdated))
        {
            _cached[i] = null;
        }
    }

    private void InvalidateNear(Earthquake quake) =>
        Invalidate(i => RegionForecaster.TriggerBounds(_forecasters[i].Grid.Region.Bounds).Contains(quake.Epicentre));

    private void Apply(CatalogUpdate update)
    {
        _revision = update.Revision;
        TrackEvents(update.Changes);
        Invalidate(i => _forecasters[i].Apply(update.Modelled) > 0);
    }

    private void TrackEvents(IEnumerable<EventChange> changes)
    {
        foreach (var (before, after) in changes)
        {
            _strong.Remove(before?.Id ?? 0);
            if (_provisional.Remove(before?.Id ?? 0, out var removed))
            {
                InvalidateNear(removed);
            }

            if (after is { IsProvisional: true } && (_catalog.Harmonization.ForModel(after) ?? after.ToEarthquake()) is { } provisional)
            {
                _provisional[after.Id] = provisional;
                InvalidateNear(provisional);
            }

            if (after is { Preferred.Origin.Magnitude: >= NoticeRule.LeastMagnitude } && after.ToEarthquake() is { } quake)
            {
                // Its notice needs the forecast of this moment, even if it changes no model.
                _strong[after.Id] = quake;
                Invalidate(i => _forecasters[i].Grid.Region.Bounds.Contains(quake.Epicentre));
            }
        }
    }

    /// <summary>A rule with a larger radius needs a wider margin round each region.</summary>
    private void ApplyRules(AlertingSettings settings)
    {
        _horizons = GetHorizons(settings);
        Invalidate(_ => true);
        foreach (var (i, old) in _forecasters.Index().Where(x => x.Item.Grid.MarginKm < settings.LargestRadiusKm))
        {
            _forecasters[i] = Rebuild(new RegionGrid(old.Grid.Region, settings.LargestRadiusKm), old.Model, old);
        }
    }

    private void Swap(RegionForecaster next)
    {
        var i = Array.FindIndex(_forecasters, forecaster => forecaster.Grid.Region == next.Grid.Region);
        if (next.Model.Version < _forecasters[i].Model.Version)
        {
            return;
        }

        next.CatchUp(_forecasters[i].Surroundings);
        _forecasters[i] = next.Grid == _forecasters[i].Grid ? next : Rebuild(_forecasters[i].Grid, next.Model, next);
        _cached[i] = null;
    }

    /// <summary>A region's forecasts of one moment, each made when it is first needed.</summary>
    private sealed record CachedForecasts(DateTimeOffset Time, DateTimeOffset? CompleteUntil)
    {
        public Dictionary<TimeSpan, (RegionForecast All, RegionForecast Confirmed)> ByHorizon { get; } = [];
    }
}
