using System.Runtime.CompilerServices;
using Aftershock.Alerting.Rules;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;

namespace Aftershock.Alerting.Hotspots;

/// <summary>Joins the warm cells of all regions into hotspots, wherever they touch by a side or a corner.</summary>
internal sealed class HotspotFinder(AlertRule rule)
{
    // An event changes one or two regions; the others' forecasts are the same objects as before.
    private readonly ConditionalWeakTable<RegionForecast, List<CellEvaluation>> _warmCells = [];

    public List<CellEvaluation> GetWarmCells(RegionForecast forecast, ShakingForecast? shaking) =>
        _warmCells.GetValue(forecast, x => FindWarmCells(x, shaking));

    /// <summary>The cells of each hotspot, in an order that depends on the forecasts alone.</summary>
    public List<List<CellEvaluation>> Find(IEnumerable<RegionForecast> forecasts, ShakingForecast? shaking)
    {
        var warm = forecasts.SelectMany(forecast => GetWarmCells(forecast, shaking)).ToList();

        // A cell on the border of two regions is evaluated by both. The higher value counts.
        var unjoined = new Dictionary<WorldCell, CellEvaluation>();
        foreach (var evaluation in warm.Where(x => !unjoined.TryGetValue(x.Cell, out var other) || other.Value < x.Value))
        {
            unjoined[evaluation.Cell] = evaluation;
        }

        var hotspots = new List<List<CellEvaluation>>();
        foreach (var seed in warm)
        {
            if (unjoined.Remove(seed.Cell, out var first))
            {
                hotspots.Add(FloodFill(first, unjoined));
            }
        }

        return hotspots;
    }

    private static List<CellEvaluation> FloodFill(CellEvaluation first, Dictionary<WorldCell, CellEvaluation> unjoined)
    {
        List<CellEvaluation> hotspot = [first];
        for (var i = 0; i < hotspot.Count; i++)
        {
            foreach (var neighbour in hotspot[i].Cell.Neighbours())
            {
                if (unjoined.Remove(neighbour, out var evaluation))
                {
                    hotspot.Add(evaluation);
                }
            }
        }

        return hotspot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<CellEvaluation> FindWarmCells(RegionForecast forecast, ShakingForecast? shaking)
    {
        var values = CellEvaluation.Screen(forecast, rule, shaking, out var minValue);
        var shares = forecast.Grid.Shares;
        var warm = new List<CellEvaluation>();
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] >= minValue && shares[i] > 0)
            {
                var evaluation = CellEvaluation.At(forecast, i, rule, shaking);
                if (evaluation.IsWarm(rule))
                {
                    warm.Add(evaluation);
                }
            }
        }

        return warm;
    }
}
