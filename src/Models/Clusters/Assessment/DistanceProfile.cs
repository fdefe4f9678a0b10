using Aftershock.Models.Numerics;

namespace Aftershock.Models.Clusters;

/// <summary>
/// The nonparametric intensity against one distance, by the ratio estimator of Baddeley et al. (2012): smoothed events over
/// smoothed area. The fitted intensity is smoothed alike, so the two compare although the other covariates vary.
/// </summary>
public static class DistanceProfile
{
    private const int Bins = 1024;
    private const int Points = 120;

    public static IReadOnlyList<ProfilePoint> Of(ClusterFit fit, string covariate)
    {
        var quadrature = fit.Trend.Quadrature;
        var values = quadrature.Values[Array.IndexOf(quadrature.Names, covariate)];
        var atEvents = values[..fit.Events].Order().ToArray();
        var width = values.Max() / Bins;
        var events = new double[Bins];
        var areas = new double[Bins];
        var expected = new double[Bins];
        for (var i = 0; i < values.Length; i++)
        {
            var bin = Math.Min(Bins - 1, (int)(values[i] / width));
            events[bin] += i < fit.Events ? 1 : 0;
            areas[bin] += quadrature.AreasKm2[i];
            expected[bin] += quadrature.AreasKm2[i] * fit.Trend.Intensities[i];
        }

        // This is Silverman's rule of thumb, with the spread taken from the quartiles.
        var bandwidth =
            Math.Max(2 * width, 0.9 * (atEvents[3 * fit.Events / 4] - atEvents[fit.Events / 4]) / 1.34 * Math.Pow(fit.Events, -0.2));
        var nearest = values.Min();
        var farthest = Math.Min(values.Max(), 1.2 * atEvents[(int)(0.995 * fit.Events)]);
        return [.. Enumerable.Range(0, Points + 1).Select(k => At(double.Lerp(nearest, farthest, (double)k / Points)))];

        ProfilePoint At(double distance)
        {
            var kernel = Enumerable.Range(0, Bins)
                .Select(bin => Math.Exp(-Math.Pow((((bin + 0.5) * width) - distance) / bandwidth, 2) / 2))
                .ToArray();
            var areaKm2 = Math.Max(1e-300, Arrays.Dot(kernel, areas));
            var observed = Arrays.Dot(kernel, events) / areaKm2;
            var margin = 1.96 * Math.Sqrt(kernel.Zip(events, (weight, count) => weight * weight * count).Sum()) / areaKm2;
            var fitted = Arrays.Dot(kernel, expected) / areaKm2;
            return new ProfilePoint(distance * Quadrature.UnitKm, observed, Math.Max(0, observed - margin), observed + margin, fitted);
        }
    }
}
