using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Analysis;

/// <summary>The four maps of Fikra et al. (2024), as means over cells. Rates are per day and km².</summary>
/// <param name="Background">μ u.</param>
/// <param name="Total">The same smoothing of all events.</param>
/// <param name="Clustering">1 − background/total; without a value far from every event.</param>
/// <param name="Intensity">λ at one time.</param>
public sealed record EtasMaps(CellMap Background, CellMap Total, CellMap Clustering, CellMap Intensity)
{
    public static EtasMaps Of(EtasFit fit, DateTimeOffset time, CancellationToken cancellation = default)
    {
        var region = fit.Data.Region;
        var x = fit.Parameters;
        var cells = CellMap.GridFor(region);
        var weights = fit.KernelWeights;
        var background = BackgroundMap.Smooth(fit.Data, fit.Smoothing!, cells, j => weights[j]);
        var total = BackgroundMap.Smooth(fit.Data, fit.Smoothing!, cells, _ => 1);
        if (fit.Trend is { } trend)
        {
            // The trend spreads the same events in both maps, so that their ratio still shows the clustering.
            total = BackgroundMap.Smooth(fit.Data, fit.Smoothing!, cells, j => 1 - (trend.Share * fit.BackgroundProbabilities[j]));
            trend.AddTo(background, cells);
            (trend with { EventsPerDay = trend.EventsPerDay / x.Mu }).AddTo(total, cells);
        }

        var field = new TriggerField(cells, new OmoriExpansion(x));
        var sources = fit.Data.Sources.Where(quake => quake.Time < time).Select(quake => TimedTrigger.Classic(quake, x, fit.Data.Range, 1));
        field.Add([.. sources], new DeterministicParallel(Environment.ProcessorCount, cancellation));
        var triggered = new float[cells.Count];
        field.Read(time, TimeSpan.Zero, triggered, new float[cells.Count]);

        // μ is a little above 1, so the ratio can exceed 1 where all events are background.
        var negligible = 1e-5 * total.Max();
        return new EtasMaps(
            CellMap.Over(region, cells, i => background[i]),
            CellMap.Over(region, cells, i => total[i]),
            CellMap.Over(region, cells, i => total[i] > negligible ? Math.Max(0, 1 - (background[i] / total[i])) : double.NaN),
            CellMap.Over(region, cells, i => background[i] + triggered[i]));
    }
}
