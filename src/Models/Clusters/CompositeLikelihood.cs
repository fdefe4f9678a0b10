using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Clusters;

/// <summary>The clustering that best explains the close pairs.</summary>
/// <param name="Kernel">The shape of a cluster.</param>
/// <param name="KappaPerKm2">The intensity of parents, which the paper calls mainshocks.</param>
/// <param name="OmegaKm">The kernel's scale.</param>
/// <param name="LogLikelihood">The whole second-order composite likelihood, in km, so that it compares trends as well as kernels.</param>
/// <param name="AtBound">"kappa" or "omega" where the maximum is at the end of the range searched.</param>
public sealed record Clustering(
    ClusterKernel Kernel, double KappaPerKm2, double OmegaKm, double LogLikelihood, IReadOnlyList<string> AtBound);

/// <summary>
/// Equation 23 of Susanto et al. (2023), after Waagepetersen (2007), with the trend held:
/// Σ ln(λ(u) λ(v) g(u − v)) over close pairs, less their number times the logarithm of that product's integral.
/// </summary>
internal sealed class CompositeLikelihood
{
    private const int Rings = 96;

    private readonly ClosePairs _pairs;
    private readonly double _areaKm2;
    private readonly double _sumOfLogIntensities;
    private readonly double[] _radiiKm;

    // The mean of ∫ λ(u) λ(u + h) du over each ring of lags.
    private readonly double[] _ringMeans;

    public CompositeLikelihood(Trend trend, ClosePairs pairs, LagGrid lags)
    {
        _pairs = pairs;
        _areaKm2 = trend.Quadrature.Window.AreaKm2;
        _sumOfLogIntensities = 2 * pairs.Neighbours.Select((count, i) => count * Math.Log(trend.Intensities[i])).Sum();
        _radiiKm = [.. Enumerable.Range(0, Rings + 1).Select(k => pairs.MaxDistanceKm * k * k / (Rings * Rings))];
        var autocorrelation = lags.Autocorrelation(lags.Transform(trend.Quadrature.ToPixels(trend.Intensities)));
        _ringMeans = [.. Enumerable.Range(0, Rings).Select(k => lags.RingMean(autocorrelation, (_radiiKm[k] + _radiiKm[k + 1]) / 2))];
    }

    public Clustering Maximise(ClusterKernel kernel)
    {
        // From a tenth of a parent in the window to a hundred for each event, which is no clustering at all.
        var kappaRange = (Least: Math.Log(0.1 / _areaKm2), Most: Math.Log(100.0 * _pairs.Neighbours.Length / _areaKm2));
        var omegaRange = (Least: Math.Log(_pairs.MaxDistanceKm / 5000), Most: Math.Log(2 * _pairs.MaxDistanceKm));
        var logOmega = GoldenSection.HighestPeak(x => Best(x).Value, omegaRange.Least, omegaRange.Most, 16, 1e-4);
        var (logKappa, value) = Best(logOmega);
        string?[] atBound = [IsAtEnd(logKappa, kappaRange) ? "kappa" : null, IsAtEnd(logOmega, omegaRange) ? "omega" : null];
        return new Clustering(kernel, Math.Exp(logKappa), Math.Exp(logOmega), value + _sumOfLogIntensities, [.. atBound.OfType<string>()]);

        (double LogKappa, double Value) Best(double logScale)
        {
            var omegaKm = Math.Exp(logScale);
            var densities = Array.ConvertAll(_pairs.Histogram, bin => kernel.Density(bin.DistanceKm, omegaKm));
            var unrelated = Integral(r => Math.PI * r * r);
            var siblings = Integral(r => kernel.ShareWithin(r, omegaKm));
            var best = GoldenSection.Peak(Height, kappaRange.Least, kappaRange.Most, 1e-4);
            return (best, Height(best));

            double Height(double x) =>
                SumOfLogs(densities, Math.Exp(-x)) - (_pairs.Count * Math.Log(unrelated + (Math.Exp(-x) * siblings)));
        }

        static bool IsAtEnd(double x, (double Least, double Most) range) => x < range.Least + 0.01 || x > range.Most - 0.01;
    }

    /// <summary>Ring by ring, each with its exact share of the kernel, however narrow that is.</summary>
    private double Integral(Func<double, double> within) =>
        _ringMeans.Select((mean, k) => mean * (within(_radiiKm[k + 1]) - within(_radiiKm[k]))).Sum();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfLogs(double[] densities, double perParent)
    {
        var sum = 0.0;
        for (var i = 0; i < densities.Length; i++)
        {
            sum += _pairs.Histogram[i].Count * Math.Log(1 + (perParent * densities[i]));
        }

        return sum;
    }
}
