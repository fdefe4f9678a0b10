using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Clusters;

/// <summary>
/// The second-order composite likelihood with the trend held fixed: Σ ln(λ(u) λ(v) g(u − v)) over close pairs, less their number times the
/// logarithm of that product's integral.
/// </summary>
/// <remarks>Equation 23 of Susanto et al. (2023), after Waagepetersen (2007).</remarks>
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

    public Clustering Maximize(ClusterKernel kernel)
    {
        // The search runs from a tenth of a parent in the window to a hundred parents for each event, which is no clustering at all.
        var kappaRange = (Min: Math.Log(0.1 / _areaKm2), Max: Math.Log(100.0 * _pairs.Neighbours.Length / _areaKm2));
        var omegaRange = (Min: Math.Log(_pairs.MaxDistanceKm / 5000), Max: Math.Log(2 * _pairs.MaxDistanceKm));
        var logOmega = GoldenSection.ScanAndMaximize(x => BestKappa(x).Value, omegaRange.Min, omegaRange.Max, 16, 1e-4);
        var (logKappa, value) = BestKappa(logOmega);
        var atBound = new List<string>();
        if (IsAtEnd(logKappa, kappaRange))
        {
            atBound.Add("kappa");
        }

        if (IsAtEnd(logOmega, omegaRange))
        {
            atBound.Add("omega");
        }

        return new Clustering(kernel, Math.Exp(logKappa), Math.Exp(logOmega), value + _sumOfLogIntensities, atBound);

        (double LogKappa, double Value) BestKappa(double logScale)
        {
            var omegaKm = Math.Exp(logScale);
            var densities = Array.ConvertAll(_pairs.Histogram, bin => kernel.Density(bin.DistanceKm, omegaKm));
            var unrelated = Integral(r => Math.PI * r * r);
            var siblings = Integral(r => kernel.ShareWithin(r, omegaKm));
            var best = GoldenSection.Maximize(LogLikelihood, kappaRange.Min, kappaRange.Max, 1e-4);
            return (best, LogLikelihood(best));

            double LogLikelihood(double x) =>
                SumOfLogs(densities, Math.Exp(-x)) - (_pairs.Count * Math.Log(unrelated + (Math.Exp(-x) * siblings)));
        }

        static bool IsAtEnd(double x, (double Min, double Max) range) => x < range.Min + 0.01 || x > range.Max - 0.01;
    }

    /// <summary>Integrates ring by ring. Each ring gets its exact share of the kernel, however narrow the kernel is.</summary>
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
