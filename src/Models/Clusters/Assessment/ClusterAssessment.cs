namespace Aftershock.Models.Clusters;

/// <summary>Checks a fit against patterns simulated from it.</summary>
/// <param name="Envelope">At each distance, the middle 95 percent of the simulations.</param>
/// <param name="ClusteredQuadratPValue">
/// The share of patterns, the observed one included, whose quadrat χ² is at least the observed one.
/// </param>
public sealed record ClusterAssessment(IReadOnlyList<EnvelopePoint> Envelope, double ClusteredQuadratPValue)
{
    private const int Steps = 72;

    /// <summary>Tests whether the events are spread evenly, and whether they are independent given the trend.</summary>
    public static (QuadratTest Uniform, QuadratTest Trend) QuadratTests(ClusterFit fit)
    {
        var quadrature = fit.Trend.Quadrature;
        var window = fit.Trend.Quadrature.Window;
        return (
            new Quadrats(window, Array.ConvertAll(window.Inside, _ => 1.0), fit.Events).Test(quadrature.Events, 1),
            new Quadrats(window, quadrature.ToPixels(fit.Trend.Intensities), fit.Events).Test(quadrature.Events, fit.EffectiveDegrees));
    }

    /// <summary>Simulates patterns from a fit. The same fit and number of simulations always give the same envelope.</summary>
    public static ClusterAssessment Of(ClusterFit fit, int simulations)
    {
        var quadrature = fit.Trend.Quadrature;
        var window = fit.Trend.Quadrature.Window;
        var clustering = fit.Clustering;
        var intensities = quadrature.ToPixels(fit.Trend.Intensities);
        var k = new KFunction(window, fit.Lags, window.ShorterSideKm / 4, Steps);
        var simulator = new ClusterSimulator(window, intensities, clustering);
        var quadrats = new Quadrats(window, intensities, fit.Events);
        var curves = new double[simulations][];
        var statistics = new double[simulations];
        fit.Workers.ForChunks(simulations, 1, (seed, _) =>
        {
            var points = simulator.Simulate(seed);
            curves[seed] = k.Compute(points, Array.ConvertAll(points, point => intensities[window.PixelAt(point)!.Value]));
            statistics[seed] = quadrats.ChiSquared(points);
        });

        var observed = k.Compute(quadrature.Events, fit.Trend.Intensities);
        var statistic = quadrats.ChiSquared(quadrature.Events);
        var rank = Math.Max(0, ((simulations + 1) / 40) - 1);
        var envelope = k.DistancesKm.Select((r, step) =>
        {
            var sorted = curves.Select(curve => curve[step]).Order().ToArray();
            var model = (Math.PI * r * r) + (clustering.Kernel.ShareWithin(r, clustering.OmegaKm) / clustering.KappaPerKm2);
            return new EnvelopePoint(r, observed[step], model, sorted[rank], sorted[^(rank + 1)]);
        });
        return new ClusterAssessment([.. envelope], (1.0 + statistics.Count(x => x >= statistic)) / (1 + simulations));
    }
}
