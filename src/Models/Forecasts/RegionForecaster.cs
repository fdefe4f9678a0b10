using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

/// <summary>Keeps one model's forecast for one region up to date, incrementally. Only one thread may use it at a time.</summary>
public sealed class RegionForecaster
{
    private readonly GeoBox _triggerBounds;
    private readonly ModelledRange _keptRange;
    private readonly ITriggerTracker _tracker;
    private readonly TriggerField _field;
    private readonly BackgroundField _background;
    private readonly Dictionary<TimeSpan, SecondaryTriggeringFactor> _secondaryByHorizon = [];
    private RegionForecaster? _unconfirmed;

    public RegionForecaster(RegionGrid grid, RegionModel model)
        : this(grid, model, new BackgroundField(grid.Cells, model))
    {
    }

    private RegionForecaster(RegionGrid grid, RegionModel model, BackgroundField background)
    {
        Grid = grid;
        Model = model;
        _triggerBounds = TriggerRegion.Bounds(grid.Region.Bounds);
        _keptRange = OperationalModel.TriggerRange(model.Range);
        _tracker = model.Operational is null ? new ClassicTriggerTracker(model) : new AdaptiveProductivityTracker(model);
        _field = new TriggerField(grid.Cells, _tracker.Expansion);
        _background = background;
    }

    public RegionGrid Grid { get; }

    public RegionModel Model { get; private set; }

    /// <summary>The modelled events in and near the region, oldest first.</summary>
    public ImmutableSortedSet<Earthquake> Events { get; private set; } = ImmutableSortedSet.Create(Earthquake.ByTime);

    /// <summary>
    /// The triggering events: <see cref="Events"/> and the somewhat smaller ones that trigger in an operational model. They are kept under
    /// a classic model too, since the next model may need them.
    /// </summary>
    public ImmutableSortedSet<Earthquake> Surroundings { get; private set; } = ImmutableSortedSet.Create(Earthquake.ByTime);

    /// <summary>Returns the box in which events trigger inside a region with the given bounds.</summary>
    public static GeoBox TriggerBounds(GeoBox region) => TriggerRegion.Bounds(region);

    /// <summary>Gives the model the number under which it has since been stored.</summary>
    internal void SetModelVersion(int version) => Model = Model with { Version = version };

    /// <summary>Applies changes in order, and skips events that are too small, deep or far. Repeating a change does nothing.</summary>
    /// <returns>How many of them changed the forecast.</returns>
    public int Apply(IEnumerable<CatalogChange> changes, int threads = 1, CancellationToken cancellation = default) =>
        Apply(changes, new DeterministicParallel(threads, cancellation), cache: null);

    /// <summary>
    /// Does the first <see cref="CatchUp"/>, which is far quicker if a cache has the field of much the same events and model.
    /// </summary>
    public void Load(IEnumerable<Earthquake> catalog, IFieldShelf? shelf, int threads = 1, CancellationToken cancellation = default)
    {
        if (!Surroundings.IsEmpty)
        {
            throw new InvalidOperationException("the forecaster already holds events");
        }

        Apply(catalog.Select(quake => new CatalogChange(null, quake)), new DeterministicParallel(threads, cancellation), shelf);
    }

    /// <summary>Applies the differences between the events that it holds and <paramref name="catalog"/>.</summary>
    public void CatchUp(IReadOnlyCollection<Earthquake> catalog, int threads = 1, CancellationToken cancellation = default)
    {
        var removed = Surroundings.Except(catalog, EqualityComparer<Earthquake>.Default).Select(quake => new CatalogChange(quake, null));
        Apply([.. removed, .. catalog.Select(quake => new CatalogChange(null, quake))], threads, cancellation);
    }

    /// <summary>
    /// Returns the forecast at a time, or at the latest event's time if that is later. That happens when a sender's clock runs a little
    /// ahead, and an earthquake that has been reported has happened.
    /// </summary>
    /// <param name="time">The start of the forecast.</param>
    /// <param name="horizon">Its length.</param>
    /// <param name="heardUntil">The end of the data received, if that is earlier. The time since then does not count as quiet.</param>
    public RegionForecast Forecast(DateTimeOffset time, TimeSpan horizon, DateTimeOffset? heardUntil = null)
    {
        if (time < _field.Epoch && !(Surroundings.Reverse().FirstOrDefault(Model.TriggerRange.Includes)?.Time >= _field.Epoch))
        {
            // An event dated in the future was withdrawn. Decay cannot be undone, so in this one case the sums start again.
            _field.Clear();
            _field.Add(_tracker.AllTriggers(Surroundings), DeterministicParallel.Single);
        }

        var at = time > _field.Epoch ? time : _field.Epoch;
        var corrections = _tracker.Advance(at, heardUntil ?? at);
        if (corrections.Count > 0)
        {
            _field.Add(corrections, DeterministicParallel.Single);
        }

        var rates = new float[Grid.Cells.Count];
        var counts = new float[Grid.Cells.Count];
        _field.Read(at, horizon, rates, counts);
        return Assemble(at, horizon, (rates, counts), Events, Surroundings);
    }

    /// <summary>
    /// Returns one of this forecaster's forecasts, with the aftershocks of some unconfirmed earthquakes added. Those are kept apart, so
    /// that they leave no trace once they go. They learn nothing from the confirmed ones, and the time after them does not count as quiet.
    /// </summary>
    public RegionForecast With(RegionForecast confirmed, IEnumerable<Earthquake> unconfirmed)
    {
        List<Earthquake> near = [.. unconfirmed.Where(quake => _keptRange.Includes(quake) && _triggerBounds.Contains(quake.Epicentre))];
        if (near.Count == 0)
        {
            _unconfirmed = null;
            return confirmed;
        }

        _unconfirmed ??= new RegionForecaster(Grid, Model, _background);
        _unconfirmed.CatchUp(near);
        var extra = _unconfirmed.Forecast(confirmed.Time, confirmed.Horizon, DateTimeOffset.MinValue);
        var cells = Grid.Cells;
        var background = _background.RatesPerDayPerKm2;
        var rates = new float[cells.Count];
        var counts = new float[cells.Count];
        for (var row = 0; row < cells.Rows; row++)
        {
            var areaKm2 = cells.CellAreaKm2(row);
            for (var i = row * cells.Columns; i < (row + 1) * cells.Columns; i++)
            {
                // Both forecasts include the background, and Assemble adds it once more.
                var density = (confirmed.DirectCounts[i] + extra.DirectCounts[i]) / areaKm2;
                rates[i] = Math.Max(0, confirmed.Rates[i] + extra.Rates[i] - (2 * background[i]));
                counts[i] = (float)Math.Max(0, density - (2 * background[i] * confirmed.Horizon.TotalDays));
            }
        }

        return Assemble(extra.Time, confirmed.Horizon, (rates, counts), Events.Union(extra.Events), Surroundings.Union(extra.Surroundings));
    }

    private int Apply(IEnumerable<CatalogChange> changes, DeterministicParallel workers, IFieldShelf? cache)
    {
        var events = Events.ToBuilder();
        var triggeringEvents = Surroundings.ToBuilder();
        var triggerRange = Model.TriggerRange;
        var forecastRange = Model.ForecastRange;
        var entries = new List<(Earthquake, int)>();
        var applied = 0;
        foreach (var (before, after) in changes.Where(change => change.Before != change.After))
        {
            var count = entries.Count;
            if (before is not null && triggeringEvents.TryGetValue(before, out var kept) && triggeringEvents.Remove(kept))
            {
                events.Remove(kept);
                if (triggerRange.Includes(kept))
                {
                    entries.Add((kept, -1));
                }
            }

            if (after is not null && _keptRange.Includes(after) && _triggerBounds.Contains(after.Epicentre) && triggeringEvents.Add(after))
            {
                if (forecastRange.Includes(after))
                {
                    events.Add(after);
                }

                if (triggerRange.Includes(after))
                {
                    entries.Add((after, 1));
                }
            }

            if (entries.Count > count)
            {
                applied++;
            }
        }

        Events = events.ToImmutable();
        Surroundings = triggeringEvents.ToImmutable();
        if (applied == 0)
        {
            return 0;
        }

        var triggers = _tracker.ApplyChanges(entries, Surroundings, workers);
        if (cache is null)
        {
            _field.Add(triggers, workers);
        }
        else
        {
            TriggerFieldSerializer.Fill(_field, triggers, cache, workers);
        }

        return applied;
    }

    private RegionForecast Assemble(
        DateTimeOffset time,
        TimeSpan horizon,
        (float[] Rates, float[] Counts) triggered,
        ImmutableSortedSet<Earthquake> events,
        ImmutableSortedSet<Earthquake> triggeringEvents)
    {
        if (!_secondaryByHorizon.TryGetValue(horizon, out var secondary))
        {
            secondary = new SecondaryTriggeringFactor(Model, horizon);
            _secondaryByHorizon[horizon] = secondary;
        }

        var totals = AddBackgroundAndSecondary(triggered.Rates, triggered.Counts, horizon.TotalDays, secondary);
        return new RegionForecast
        {
            Grid = Grid,
            Model = Model,
            Time = time,
            Horizon = horizon,
            Events = events,
            Surroundings = triggeringEvents,
            Rates = triggered.Rates,
            Counts = totals,
            DirectCounts = triggered.Counts,
            Secondary = secondary,
            Background = _background,
        };
    }

    /// <summary>Adds the background, turns densities into counts, and returns those with all later generations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] AddBackgroundAndSecondary(float[] rates, float[] counts, double horizonDays, SecondaryTriggeringFactor secondary)
    {
        var cells = Grid.Cells;
        var background = _background.RatesPerDayPerKm2;
        var totals = new float[counts.Length];
        for (var row = 0; row < cells.Rows; row++)
        {
            var areaKm2 = cells.CellAreaKm2(row);
            for (var i = row * cells.Columns; i < (row + 1) * cells.Columns; i++)
            {
                counts[i] = (float)((counts[i] + (background[i] * horizonDays)) * areaKm2);
                totals[i] = (float)(counts[i] * secondary.FactorAt(rates[i]));
                rates[i] += background[i];
            }
        }

        return totals;
    }
}
