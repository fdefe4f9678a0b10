using System.Numerics;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>The shaking forecast of all regions at one instant, for a day, a week and a month, with a map of each region.</summary>
public sealed class ShakingForecast
{
    private const int MapCellsPerDegree = 5;

    private readonly Dictionary<Region, (CellGrid Cells, Matrix4x4[] Expected)> _maps = [];

    internal ShakingForecast(ShakingModel model, IReadOnlyList<IReadOnlyList<RegionForecast>> regions, DeterministicParallel workers)
    {
        Forecasts = [.. regions.SelectMany(forecasts => forecasts)];
        Field = model.Prepare(regions);
        foreach (var region in regions.Select(forecasts => forecasts[0].Grid.Region))
        {
            var cells = CellGrid.Covering(region.Bounds, MapCellsPerDegree);
            _maps[region] = (cells, workers.Map<Matrix4x4>(cells.Count, 256, () => i => Field.Expected(cells.Centre(i))));
        }
    }

    public static IReadOnlyList<TimeSpan> Horizons { get; } = [TimeSpan.FromDays(1), TimeSpan.FromDays(7), TimeSpan.FromDays(30)];

    /// <summary>The earthquake forecasts behind it: each region's, for each horizon.</summary>
    public IReadOnlyList<RegionForecast> Forecasts { get; }

    public ShakingField Field { get; }

    public DateTimeOffset Time => Forecasts.Max(forecast => forecast.Time);

    /// <summary>Computes it on one thread, from each region's forecasts over <see cref="Horizons"/>.</summary>
    public static ShakingForecast Of(
        ShakingModel model, IReadOnlyList<IReadOnlyList<RegionForecast>> regions, CancellationToken cancellation) =>
        new(model, regions, new DeterministicParallel(1, cancellation));

    /// <summary>Returns the probability at the centre of the map's cell that holds a place, or null off the region's map.</summary>
    public ShakingChance? OnMap(Region region, GeoPoint place, int mmi, TimeSpan horizon)
    {
        var (cells, expected) = _maps[region];
        var row = Horizons.TakeWhile(x => x != horizon).Count();
        var level = mmi - ShakingKernel.Intensities[0];
        return cells.IndexOf(place) is { } cell ? Field.ToProbability(expected[cell], row, level) : null;
    }

    public CellMap Map(Region region, int mmi, TimeSpan horizon, Func<ShakingChance, double> value)
    {
        var cells = _maps[region].Cells;
        return CellMap.Over(region, cells, i => value(OnMap(region, cells.Centre(i), mmi, horizon)!));
    }
}
