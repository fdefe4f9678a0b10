using Aftershock.Alerting.Rules;
using Aftershock.Models.Catalogs;

namespace Aftershock.Alerting.Hotspots;

/// <summary>The warm cells that belong to one alert. After a split they need not touch.</summary>
internal sealed class Hotspot
{
    private const double StrongMargin = 1.5;

    public Hotspot(IReadOnlyList<CellEvaluation> warm, AlertRule rule)
    {
        var hot = warm.Where(evaluation => evaluation.IsHot(rule)).ToList();
        var shown = hot.Count > 0 ? hot : warm;
        IsHot = hot.Count > 0;
        Peak = shown.MaxBy(evaluation => (evaluation.Level(), evaluation.Value))!;
        Area = shown.Select(evaluation => evaluation.Cell).ToHashSet();
        Cells = shown;
        StrongEarthquakes =
        [
            .. warm.Select(evaluation => evaluation.Forecast).Distinct()
                .SelectMany(forecast => forecast.Events.Reverse().TakeWhile(quake => (forecast.Time - quake.Time).TotalDays < 1))
                .Where(quake => quake.Magnitude >= rule.Magnitude + StrongMargin && Area.Contains(WorldCell.From(quake.Epicentre)))
                .Distinct()
                .OrderDescending(Earthquake.ByTime),
        ];
    }

    public bool IsHot { get; }

    public CellEvaluation Peak { get; }

    /// <summary>The cells over the threshold, or the warm ones once none is.</summary>
    public IReadOnlySet<WorldCell> Area { get; }

    /// <summary>The evaluations of the cells in <see cref="Area"/>.</summary>
    public IReadOnlyList<CellEvaluation> Cells { get; }

    /// <summary>The strong earthquakes of the past day in the area, newest first.</summary>
    public IReadOnlyList<Earthquake> StrongEarthquakes { get; }

    /// <summary>The highest level that any cell reaches, with the thresholds scaled by a share.</summary>
    public AlertLevel Level(double share = 1) => Cells.Max(evaluation => evaluation.Level(share));
}
