using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Simulation;

/// <summary>Samples the places of background events from the cells that touch a region.</summary>
internal sealed class BackgroundSampler
{
    private readonly CellGrid _cells;
    private readonly double[] _runningPerDay;

    public BackgroundSampler(RegionGrid grid, BackgroundMap map)
    {
        _cells = grid.Cells;
        _runningPerDay = new double[grid.Cells.Count];
        for (var i = 0; i < _cells.Count; i++)
        {
            if (grid.Shares[i] > 0)
            {
                PerDay += map.RateAt(_cells.Centre(i)) * _cells.CellAreaKm2(i / _cells.Columns);
            }

            _runningPerDay[i] = PerDay;
        }
    }

    public double PerDay { get; }

    public GeoPoint Place(Random random)
    {
        var centre = _cells.Centre(Arrays.CountBelow(_runningPerDay, (1 - random.NextDouble()) * PerDay));
        return new GeoPoint(centre.Latitude + Jitter(), GeoPoint.WrapLongitude(centre.Longitude + Jitter()));

        double Jitter() => (random.NextDouble() - 0.5) / _cells.CellsPerDegree;
    }
}
