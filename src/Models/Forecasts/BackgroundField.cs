using System.Collections.Concurrent;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Forecasts;

/// <summary>A model's background rate on the forecast grid. All forecasts from that model share it.</summary>
internal sealed class BackgroundField
{
    private readonly CellGrid _cells;
    private readonly ConcurrentDictionary<double, float[]> _longTermByRadius = new();

    public BackgroundField(CellGrid cells, RegionModel model)
    {
        _cells = cells;
        RatesPerDayPerKm2 = [.. Enumerable.Range(0, cells.Count).Select(i => (float)model.Background.RateAt(cells.Centre(i)))];
        LongTermPerDay =
            [.. RatesPerDayPerKm2.Select((rate, i) => (float)(rate * model.LongTermFactor * cells.CellAreaKm2(i / cells.Columns)))];
    }

    public float[] RatesPerDayPerKm2 { get; }

    /// <summary>The modelled events a day in each whole cell, at the long-term rate.</summary>
    public float[] LongTermPerDay { get; }

    public float[] LongTermPerDayWithin(double radiusKm) =>
        _longTermByRadius.GetOrAdd(radiusKm, radius => CircleSum.Compute(_cells, LongTermPerDay, radius));
}
