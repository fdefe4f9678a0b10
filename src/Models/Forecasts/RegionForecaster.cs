using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>Keeps one model's forecast for one region up to date by each change alone. Only one thread may use it at a time.</summary>
public sealed class RegionForecaster
{
    private const double TriggerMarginKm = 300;

    private readonly GeoBox _triggerBounds;
    private readonly TriggerField _field;
    private readonly BackgroundField _background;

    public RegionForecaster(RegionGrid grid, RegionModel model)
    {
        (Grid, Model) = (grid, model);
        _triggerBounds = TriggerBounds(grid.Region.Bounds);
        _field = new TriggerField(grid.Cells, model.Parameters);
        _background = new BackgroundField(grid.Cells, model);
    }

    public RegionGrid Grid { get; }

    public RegionModel Model { get; }

    /// <summary>The modelled events in and near the region, oldest first.</summary>
    public ImmutableSortedSet<Earthquake> Events { get; private set; } = ImmutableSortedSet.Create(Earthquake.ByTime);

    /// <summary>Events anywhere in this box trigger inside a region with the given bounds.</summary>
    public static GeoBox TriggerBounds(GeoBox region) => region.Expand(TriggerMarginKm);

    /// <summary>Applies changes in order, passing over events that are too small, deep or far. Repeating a change does nothing.</summary>
    /// <returns>How many of them mattered.</returns>
    public int Apply(IEnumerable<CatalogChange> changes, int threads = 1, CancellationToken cancellation = default)
    {
        var events = Events.ToBuilder();
        var sources = new List<FieldSource>();
        var applied = 0;
        foreach (var (before, after) in changes.Where(change => change.Before != change.After))
        {
            var count = sources.Count;
            if (before is not null && events.TryGetValue(before, out var held) && events.Remove(held))
            {
                sources.Add(ToSource(held, -1));
            }

            if (after is not null && Model.Range.Includes(after) && _triggerBounds.Contains(after.Epicentre) && events.Add(after))
            {
                sources.Add(ToSource(after, 1));
            }

            applied += sources.Count > count ? 1 : 0;
        }

        if (applied > 0)
        {
            _field.Add(sources, new Workers(threads, cancellation));
            Events = events.ToImmutable();
        }

        return applied;
    }

    /// <summary>Applies whatever separates the events held from <paramref name="catalog"/>.</summary>
    public void CatchUp(IReadOnlyCollection<Earthquake> catalog, int threads = 1, CancellationToken cancellation = default)
    {
        var gone = Events.Except(catalog, EqualityComparer<Earthquake>.Default).Select(quake => new CatalogChange(quake, null));
        Apply([.. gone, .. catalog.Select(quake => new CatalogChange(null, quake))], threads, cancellation);
    }

    /// <summary>
    /// The forecast at a time, or at the latest event's if that is later, as it is when a sender's clock runs a little ahead:
    /// an earthquake that has been reported has happened.
    /// </summary>
    public RegionForecast Forecast(DateTimeOffset time, TimeSpan horizon)
    {
        if (time < _field.Epoch && (Events.IsEmpty || Events.Max!.Time < _field.Epoch))
        {
            Rewind();
        }

        var at = time > _field.Epoch ? time : _field.Epoch;
        var (rates, counts) = (new float[Grid.Cells.Count], new float[Grid.Cells.Count]);
        _field.Read(at, horizon, rates, counts);
        AddBackground(rates, counts, horizon.TotalDays);
        return new RegionForecast
        {
            Grid = Grid,
            Model = Model,
            Time = at,
            Horizon = horizon,
            Events = Events,
            Rates = rates,
            Counts = counts,
            Background = _background,
        };
    }

    /// <summary>An event dated in the future was withdrawn. Decay cannot be undone, so in this one case the sums start again.</summary>
    private void Rewind()
    {
        _field.Clear();
        _field.Add([.. Events.Select(quake => ToSource(quake, 1))], Workers.Single);
    }

    private FieldSource ToSource(Earthquake quake, int sign) => FieldSource.Of(quake, Model.Parameters, Model.Range, sign);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBackground(float[] rates, float[] counts, double horizonDays)
    {
        var (cells, background) = (Grid.Cells, _background.RatesPerDayPerKm2);
        for (var row = 0; row < cells.Rows; row++)
        {
            var areaKm2 = cells.CellAreaKm2(row);
            for (var i = row * cells.Columns; i < (row + 1) * cells.Columns; i++)
            {
                rates[i] += background[i];
                counts[i] = (float)((counts[i] + (background[i] * horizonDays)) * areaKm2);
            }
        }
    }
}
