using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Forecasts;

/// <summary>Keeps one model's forecast for one region up to date by each change alone. Only one thread may use it at a time.</summary>
public sealed class RegionForecaster
{
    private const double TriggerMarginKm = 300;

    private readonly GeoBox _triggerBounds;
    private readonly ModelledRange _heldRange;
    private readonly ITriggerTracker _book;
    private readonly TriggerField _field;
    private readonly BackgroundField _background;
    private readonly Dictionary<TimeSpan, SecondaryTriggeringFactor> _cascades = [];
    private RegionForecaster? _tentative;

    public RegionForecaster(RegionGrid grid, RegionModel model)
        : this(grid, model, new BackgroundField(grid.Cells, model))
    {
    }

    private RegionForecaster(RegionGrid grid, RegionModel model, BackgroundField background)
    {
        Grid = grid;
        Model = model;
        _triggerBounds = TriggerBounds(grid.Region.Bounds);
        _heldRange = OperationalModel.TriggerRange(model.Range);
        _book = model.Operational is null ? new ClassicTriggerTracker(model) : new AdaptiveProductivityTracker(model);
        _field = new TriggerField(grid.Cells, _book.Expansion);
        _background = background;
    }

    public RegionGrid Grid { get; }

    public RegionModel Model { get; }

    /// <summary>The modelled events in and near the region, oldest first.</summary>
    public ImmutableSortedSet<Earthquake> Events { get; private set; } = ImmutableSortedSet.Create(Earthquake.ByTime);

    /// <summary>
    /// Those and the somewhat smaller ones that trigger in an operational model. Any model holds them, for its successor.
    /// </summary>
    public ImmutableSortedSet<Earthquake> Surroundings { get; private set; } = ImmutableSortedSet.Create(Earthquake.ByTime);

    /// <summary>Events anywhere in this box trigger inside a region with the given bounds.</summary>
    public static GeoBox TriggerBounds(GeoBox region) => region.Expand(TriggerMarginKm);

    /// <summary>Applies changes in order, passing over events that are too small, deep or far. Repeating a change does nothing.</summary>
    /// <returns>How many of them changed the forecast.</returns>
    public int Apply(IEnumerable<CatalogChange> changes, int threads = 1, CancellationToken cancellation = default) =>
        Apply(changes, new DeterministicParallel(threads, cancellation), shelf: null);

    /// <summary>The first <see cref="CatchUp"/>, which is far quicker if a shelf has the field of much the same events and model.</summary>
    public void Load(IEnumerable<Earthquake> catalog, IFieldShelf? shelf, int threads = 1, CancellationToken cancellation = default)
    {
        if (!Surroundings.IsEmpty)
        {
            throw new InvalidOperationException("the forecaster already holds events");
        }

        Apply(catalog.Select(quake => new CatalogChange(null, quake)), new DeterministicParallel(threads, cancellation), shelf);
    }

    /// <summary>Applies whatever separates the events held from <paramref name="catalog"/>.</summary>
    public void CatchUp(IReadOnlyCollection<Earthquake> catalog, int threads = 1, CancellationToken cancellation = default)
    {
        var gone = Surroundings.Except(catalog, EqualityComparer<Earthquake>.Default).Select(quake => new CatalogChange(quake, null));
        Apply([.. gone, .. catalog.Select(quake => new CatalogChange(null, quake))], threads, cancellation);
    }

    /// <summary>
    /// The forecast at a time, or at the latest event's if that is later, as it is when a sender's clock runs a little ahead:
    /// an earthquake that has been reported has happened.
    /// </summary>
    /// <param name="time">When it starts.</param>
    /// <param name="horizon">How far it looks.</param>
    /// <param name="heardUntil">The end of the data, if that is earlier. Silence since then is not taken for quiet.</param>
    public RegionForecast Forecast(DateTimeOffset time, TimeSpan horizon, DateTimeOffset? heardUntil = null)
    {
        if (time < _field.Epoch && !(Surroundings.Reverse().FirstOrDefault(Model.TriggerRange.Includes)?.Time >= _field.Epoch))
        {
            // An event dated in the future was withdrawn. Decay cannot be undone, so in this one case the sums start again.
            _field.Clear();
            _field.Add(_book.Balance(Surroundings), DeterministicParallel.Single);
        }

        var at = time > _field.Epoch ? time : _field.Epoch;
        if (_book.Advance(at, heardUntil ?? at) is [_, ..] corrections)
        {
            _field.Add(corrections, DeterministicParallel.Single);
        }

        var rates = new float[Grid.Cells.Count];
        var counts = new float[Grid.Cells.Count];
        _field.Read(at, horizon, rates, counts);
        return Assemble(at, horizon, (rates, counts), Events, Surroundings);
    }

    /// <summary>
    /// One of this forecaster's forecasts, with the aftershocks of some unconfirmed earthquakes added. They are kept apart, so that
    /// they leave no trace once they go. They learn nothing from the confirmed ones, and silence after them is not taken for quiet.
    /// </summary>
    public RegionForecast With(RegionForecast confirmed, IEnumerable<Earthquake> unconfirmed)
    {
        List<Earthquake> near = [.. unconfirmed.Where(quake => _heldRange.Includes(quake) && _triggerBounds.Contains(quake.Epicentre))];
        _tentative = near.Count == 0 ? null : _tentative ?? new RegionForecaster(Grid, Model, _background);
        if (_tentative is null)
        {
            return confirmed;
        }

        _tentative.CatchUp(near);
        var extra = _tentative.Forecast(confirmed.Time, confirmed.Horizon, DateTimeOffset.MinValue);
        var cells = Grid.Cells;
        var background = _background.RatesPerDayPerKm2;
        var rates = new float[cells.Count];
        var counts = new float[cells.Count];
        for (var row = 0; row < cells.Rows; row++)
        {
            var areaKm2 = cells.CellAreaKm2(row);
            for (var i = row * cells.Columns; i < (row + 1) * cells.Columns; i++)
            {
                // Each has the background in it, which is added once more below.
                var density = (confirmed.DirectCounts[i] + extra.DirectCounts[i]) / areaKm2;
                rates[i] = Math.Max(0, confirmed.Rates[i] + extra.Rates[i] - (2 * background[i]));
                counts[i] = (float)Math.Max(0, density - (2 * background[i] * confirmed.Horizon.TotalDays));
            }
        }

        return Assemble(extra.Time, confirmed.Horizon, (rates, counts), Events.Union(extra.Events), Surroundings.Union(extra.Surroundings));
    }

    private int Apply(IEnumerable<CatalogChange> changes, DeterministicParallel workers, IFieldShelf? shelf)
    {
        var events = Events.ToBuilder();
        var surroundings = Surroundings.ToBuilder();
        var triggerRange = Model.TriggerRange;
        var entries = new List<(Earthquake, int)>();
        var applied = 0;
        foreach (var (before, after) in changes.Where(change => change.Before != change.After))
        {
            var count = entries.Count;
            if (before is not null && surroundings.TryGetValue(before, out var held) && surroundings.Remove(held))
            {
                events.Remove(held);
                entries.AddRange(triggerRange.Includes(held) ? [(held, -1)] : []);
            }

            if (after is not null && _heldRange.Includes(after) && _triggerBounds.Contains(after.Epicentre) && surroundings.Add(after))
            {
                events.UnionWith(Model.Range.Includes(after) ? [after] : []);
                entries.AddRange(triggerRange.Includes(after) ? [(after, 1)] : []);
            }

            applied += entries.Count > count ? 1 : 0;
        }

        Events = events.ToImmutable();
        Surroundings = surroundings.ToImmutable();
        if (applied > 0 && shelf is not null)
        {
            TriggerFieldSerializer.Fill(_field, _book.Enter(entries, Surroundings, workers), shelf, workers);
        }
        else if (applied > 0)
        {
            _field.Add(_book.Enter(entries, Surroundings, workers), workers);
        }

        return applied;
    }

    private RegionForecast Assemble(
        DateTimeOffset time,
        TimeSpan horizon,
        (float[] Rates, float[] Counts) triggered,
        ImmutableSortedSet<Earthquake> events,
        ImmutableSortedSet<Earthquake> surroundings)
    {
        var cascade = _cascades[horizon] = _cascades.GetValueOrDefault(horizon) ?? new SecondaryTriggeringFactor(Model, horizon);
        var totals = Complete(triggered.Rates, triggered.Counts, horizon.TotalDays, cascade);
        return new RegionForecast
        {
            Grid = Grid,
            Model = Model,
            Time = time,
            Horizon = horizon,
            Events = events,
            Surroundings = surroundings,
            Rates = triggered.Rates,
            Counts = totals,
            DirectCounts = triggered.Counts,
            Cascade = cascade,
            Background = _background,
        };
    }

    /// <summary>Adds the background, turns densities into counts, and returns those with all later generations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Complete(float[] rates, float[] counts, double horizonDays, SecondaryTriggeringFactor cascade)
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
                totals[i] = (float)(counts[i] * cascade.FactorAt(rates[i]));
                rates[i] += background[i];
            }
        }

        return totals;
    }
}
