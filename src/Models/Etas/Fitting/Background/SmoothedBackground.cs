using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// The variable-bandwidth estimate of Zhuang, Ogata and Vere-Jones (2002): u = (1/T) Σ φⱼ N(· ; xⱼ, hⱼ² I), each event's own term
/// included, where hⱼ is the distance to the fifth nearest neighbour but at least 0.05 degrees.
/// </summary>
internal sealed class SmoothedBackground : IBackgroundShape
{
    private const int Neighbours = 5;
    private const double MinBandwidthKm = 0.05 * GeoPoint.KmPerDegree;

    // With fewer events than neighbours the data suggest no scale.
    private const double FallbackBandwidthKm = 200;

    private readonly double _observedDays;
    private readonly double[] _massInRegion;
    private readonly BandedSmoother _smoother;

    public SmoothedBackground(FitSample sample, bool exact, DeterministicParallel workers, KernelWidths? earlier = null)
    {
        var places = Array.ConvertAll(sample.Targets, target => target.Place);
        var tree = new KdTree(places);
        _observedDays = sample.ObservedDays;
        _massInRegion = new double[places.Length];
        NeighbourDistancesKm = new double[places.Length];
        var bandwidthsKm = new double[places.Length];
        workers.ForChunks(places.Length, 256, (start, end) =>
        {
            List<double> distances = [];
            List<double> weights = [];
            for (var j = start; j < end; j++)
            {
                NeighbourDistancesKm[j] =
                    places.Length > Neighbours ? tree.DistanceToNearest(places[j], Neighbours + 1) : FallbackBandwidthKm;
                bandwidthsKm[j] = Math.Max(MinBandwidthKm, NeighbourDistancesKm[j]);
                var isUnchanged = j < earlier?.Places.Length
                    && earlier.Places[j] == places[j]
                    && earlier.BandwidthsKm[j] == bandwidthsKm[j];
                _massInRegion[j] = isUnchanged
                    ? earlier!.MassInRegion[j]
                    : sample.Outline.RadialQuadrature(places[j], distances, weights) - MassBeyond(distances, weights, bandwidthsKm[j]);
            }
        });
        Widths = new KernelWidths(places, bandwidthsKm, _massInRegion);
        _smoother = new BandedSmoother(new GaussianKernels(places, bandwidthsKm, tree), exact, workers);
    }

    public double[] NeighbourDistancesKm { get; }

    public KernelWidths Widths { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] probabilities, double[] rates)
    {
        _smoother.Smooth(probabilities, rates);
        var integral = 0.0;
        for (var j = 0; j < rates.Length; j++)
        {
            rates[j] /= _observedDays;
            integral += probabilities[j] * _massInRegion[j];
        }

        return integral;
    }

    private static double MassBeyond(List<double> squaredDistancesKm2, List<double> weights, double bandwidthKm)
    {
        var mass = 0.0;
        for (var k = 0; k < weights.Count; k++)
        {
            var exponent = squaredDistancesKm2[k] / (2 * bandwidthKm * bandwidthKm);
            mass += exponent < 40 ? weights[k] * Math.Exp(-exponent) : 0;
        }

        return mass;
    }
}
