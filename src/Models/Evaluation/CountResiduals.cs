using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Evaluation;

/// <summary>The transformed time of Ogata (1988) for any model in use, at enough points for a plot.</summary>
public static class CountResiduals
{
    private const int Points = 200;

    public static IReadOnlyList<CumulativeCount> Of(RegionForecast basis, IEnumerable<TimeWindow> observed, CancellationToken cancellation)
    {
        var region = basis.Grid.Region;
        var periods = TimeWindow.Union(observed);
        var times = basis.Events
            .Where(quake => basis.Model.Range.Includes(quake) && region.Contains(quake.Epicentre) && IsObserved(quake.Time))
            .Select(quake => quake.Time)
            .ToArray();
        DateTimeOffset[] edges =
        [
            .. times.Where((_, i) => i % (1 + (times.Length / Points)) == 0)
                .Union(periods.SelectMany(period => new[] { period.From, period.To }))
                .Order(),
        ];
        var triggered = basis.Model.CreateHistory(region, basis.Surroundings, new DeterministicParallel(1, cancellation))
            .CountsUpTo(Array.ConvertAll(edges, Trigger.ToDays), TriggerRegion.ShareInside(region));
        var cells = basis.Grid.Cells;
        var backgroundPerDay = basis.Grid.Total(
            [.. basis.Background.RatesPerDayPerKm2.Select((rate, i) => (float)(rate * cells.CellAreaKm2(i / cells.Columns)))]);

        var counts = new List<CumulativeCount>();
        var expected = 0.0;
        foreach (var (i, time) in edges.Index())
        {
            if (i > 0 && IsObserved(edges[i - 1]))
            {
                expected += triggered[i] - triggered[i - 1] + (backgroundPerDay * (time - edges[i - 1]).TotalDays);
            }

            counts.Add(new CumulativeCount(time, times.Count(x => x <= time), expected));
        }

        return counts;

        bool IsObserved(DateTimeOffset time) => periods.Any(period => period.Contains(time));
    }
}
