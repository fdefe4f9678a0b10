using Aftershock.Alerting;
using Aftershock.Alerting.Notices;
using Aftershock.Host.Catalog;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Forecasting;

/// <summary>
/// The only writer of the regions' state. All regions take each change before any is looked at, so that an earthquake on a border
/// makes one hotspot and not two halves in turn.
/// </summary>
internal sealed class ForecastEngine(
    RegionForecaster[] forecasters, long revision, AlertingSettings rules, TimeProvider clock, Func<DataFreshness> freshness)
{
    // One that no agency lists still has aftershocks, but they hardly matter after this.
    private static readonly TimeSpan ProvisionalCountsFor = TimeSpan.FromDays(30);

    private readonly CachedForecasts?[] _issues = new CachedForecasts[forecasters.Length];
    private readonly Lock _gate = new();
    private readonly Dictionary<long, Earthquake> _strong = [];
    private readonly Dictionary<long, Earthquake> _provisional = [];
    private TimeSpan[] _horizons = HorizonsOf(rules);
    private ShakingUpdate? _shaking;

    /// <summary>How the models take a provisional event.</summary>
    public required Func<CatalogEvent, Earthquake?> ForModel { get; init; }

    /// <summary>Takes note of the stored events that are provisional, or that a notice could be about.</summary>
    public void Restore(IEnumerable<CatalogEvent> events) => TrackEvents(events.Select(item => new EventChange(null, item)));

    /// <summary>A region's latest forecast over some horizons. Any thread may ask, and asking changes no later forecast.</summary>
    public RegionForecast[] GetForecasts(Region region, IEnumerable<TimeSpan> horizons, bool withProvisional)
    {
        using var turn = _gate.EnterScope();
        var i = Array.FindIndex(forecasters, forecaster => forecaster.Grid.Region == region);
        return [.. horizons.Select(horizon => Forecast(i, horizon)).Select(x => withProvisional ? x.All : x.Confirmed)];
    }

    /// <returns>The outlook from all earthquakes, and that without the provisional ones.</returns>
    public (Outlook All, Outlook Confirmed) Step(IEnumerable<PipelineInput> stimuli)
    {
        using var turn = _gate.EnterScope();
        foreach (var stimulus in stimuli)
        {
            Take(stimulus);
        }

        var now = clock.GetUtcNow();
        var data = freshness();
        Expire(_strong, now - NoticeRule.CorrectionPeriod);
        Expire(_provisional, now - ProvisionalCountsFor);
        for (var i = 0; i < _issues.Length; i++)
        {
            _issues[i] ??= new CachedForecasts(now, data.HeardUntil);
        }

        var forecasts = _horizons.SelectMany(horizon => forecasters.Select((_, i) => Forecast(i, horizon))).ToList();
        var confirmed = Of(forecasts.ConvertAll(x => x.Confirmed), _strong.Where(pair => !_provisional.ContainsKey(pair.Key)));
        var all = _provisional.Count == 0
            ? confirmed
            : Of(forecasts.ConvertAll(x => x.All), _strong) with { Provisional = _provisional.Values.Select(x => x.Id).ToHashSet() };
        return (all, confirmed);

        Outlook Of(List<RegionForecast> list, IEnumerable<KeyValuePair<long, Earthquake>> strong) =>
            new(now, list[..forecasters.Length], revision, data.Stale)
            {
                OtherHorizons = list[forecasters.Length..],
                ShakingModel = _shaking?.Model,
                Shaking = _shaking?.Forecast,
                StrongEarthquakes = [.. strong.Select(pair => pair.Value).Order(Earthquake.ByTime)],
            };
    }

    private static TimeSpan[] HorizonsOf(AlertingSettings settings) =>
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

    private void Take(PipelineInput stimulus)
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
            case ClockTick { Matters: { } matters }:
                Invalidate(i => _issues[i] is null || _horizons.Any(horizon => matters(Forecast(i, horizon).All)));
                break;
            default:
                Invalidate(_ => true);
                break;
        }
    }

    private (RegionForecast All, RegionForecast Confirmed) Forecast(int region, TimeSpan horizon)
    {
        var issue = _issues[region]!;
        if (!issue.ByHorizon.TryGetValue(horizon, out var pair))
        {
            var confirmed = forecasters[region].Forecast(issue.Time, horizon, issue.HeardUntil);
            issue.ByHorizon[horizon] = pair = (forecasters[region].With(confirmed, _provisional.Values), confirmed);
        }

        return pair;
    }

    private void Invalidate(Func<int, bool> isOutdated)
    {
        foreach (var i in Enumerable.Range(0, forecasters.Length).Where(isOutdated))
        {
            _issues[i] = null;
        }
    }

    private void InvalidateNear(Earthquake quake) =>
        Invalidate(i => RegionForecaster.TriggerBounds(forecasters[i].Grid.Region.Bounds).Contains(quake.Epicentre));

    private void Apply(CatalogUpdate update)
    {
        revision = update.Revision;
        TrackEvents(update.Changes);
        Invalidate(i => forecasters[i].Apply(update.Modelled) > 0);
    }

    private void TrackEvents(IEnumerable<EventChange> changes)
    {
        foreach (var (before, after) in changes)
        {
            _strong.Remove(before?.Id ?? 0);
            if (_provisional.Remove(before?.Id ?? 0, out var gone))
            {
                InvalidateNear(gone);
            }

            if (after is { IsProvisional: true } && (ForModel(after) ?? after.ToEarthquake()) is { } seen)
            {
                _provisional[after.Id] = seen;
                InvalidateNear(seen);
            }

            if (after is { Preferred.Origin.Magnitude: >= NoticeRule.LeastMagnitude } && after.ToEarthquake() is { } quake)
            {
                // Its notice needs the forecast of this moment, even if it changes no model.
                _strong[after.Id] = quake;
                Invalidate(i => forecasters[i].Grid.Region.Bounds.Contains(quake.Epicentre));
            }
        }
    }

    /// <summary>A rule with a larger radius needs a wider margin round each region.</summary>
    private void Adopt(AlertingSettings settings)
    {
        _horizons = HorizonsOf(settings);
        Invalidate(_ => true);
        foreach (var (i, old) in forecasters.Index().Where(x => x.Item.Grid.MarginKm < settings.LargestRadiusKm))
        {
            forecasters[i] = Rebuild(new RegionGrid(old.Grid.Region, settings.LargestRadiusKm), old.Model, old);
        }
    }

    private void Swap(RegionForecaster next)
    {
        var i = Array.FindIndex(forecasters, forecaster => forecaster.Grid.Region == next.Grid.Region);
        if (next.Model.Version < forecasters[i].Model.Version)
        {
            return;
        }

        next.CatchUp(forecasters[i].Surroundings);
        forecasters[i] = next.Grid == forecasters[i].Grid ? next : Rebuild(forecasters[i].Grid, next.Model, next);
        _issues[i] = null;
    }

    /// <summary>A region's forecasts of one moment, each made when it is first needed.</summary>
    private sealed record CachedForecasts(DateTimeOffset Time, DateTimeOffset? HeardUntil)
    {
        public Dictionary<TimeSpan, (RegionForecast All, RegionForecast Confirmed)> ByHorizon { get; } = [];
    }
}
