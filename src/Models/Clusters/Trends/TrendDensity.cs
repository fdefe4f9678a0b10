using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Clusters;

/// <summary>A log-additive trend of weighted events, as a density per km² that integrates to 1 over the region.</summary>
internal sealed class TrendDensity
{
    private const int Knots = 10;

    // A few events cannot choose their own smoothing. A fixed penalty steadies their trend, and many events outweigh it.
    private const double Smoothing = 0.1;

    private readonly Trend _trend;
    private readonly double _totalWeight;
    private readonly double _maxIntensity;

    /// <summary><paramref name="weights"/> says how much each of the quadrature's events counts.</summary>
    public TrendDensity(Quadrature quadrature, TrendTerm[] terms, double[] weights, DeterministicParallel workers)
    {
        _trend = new Trend(quadrature, terms, terms.ToDictionary(term => term.Name, _ => Smoothing), workers, weights);
        _totalWeight = weights.Sum();
        _maxIntensity = _trend.Intensities.Max();
    }

    public bool Converged => _trend.Result.Converged;

    public static TrendTerm[] Terms(Quadrature quadrature) =>
    [
        .. quadrature.Values.Select((values, i) =>
            TrendTerm.Smooth(quadrature.Names[i], i, new CubicSpline(CubicSpline.PlaceKnots(values, Knots), values))),
    ];

    public double AtEvent(int index) => _trend.Intensities[index] / _totalWeight;

    /// <summary>A spline may rise without limit outside the region, so no place exceeds the region's highest.</summary>
    public double[] At(IEnumerable<GeoPoint> places)
    {
        PlanePoint[] points = [.. places.Select(_trend.Quadrature.Window.Projection.Project)];
        var intensities = _trend.At(_trend.Quadrature.At(points, DeterministicParallel.Single), points.Length);
        return Array.ConvertAll(intensities, intensity => Math.Min(intensity, _maxIntensity) / _totalWeight);
    }
}
