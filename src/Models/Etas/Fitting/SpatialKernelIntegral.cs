using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Integrates one source's spatial kernel over a polygon. The quadrature depends on geometry alone, so a fit builds it once.
/// </summary>
internal sealed class SpatialKernelIntegral
{
    private readonly double _turns;
    private readonly double[] _squaredDistancesKm2;
    private readonly double[] _weights;

    /// <summary>The two lists are scratch space.</summary>
    public SpatialKernelIntegral(PlanePolygon outline, PlanePoint source, List<double> squaredDistancesKm2, List<double> weights)
    {
        Source = source;
        _turns = outline.RadialQuadrature(source, squaredDistancesKm2, weights);
        if (weights.Count > 128)
        {
            Compress(squaredDistancesKm2, weights);
        }

        _squaredDistancesKm2 = new double[SimdMath.Padded(weights.Count)];
        _weights = new double[_squaredDistancesKm2.Length];
        squaredDistancesKm2.CopyTo(_squaredDistancesKm2);
        weights.CopyTo(_weights);
    }

    public PlanePoint Source { get; }

    public KernelMass Evaluate(double scaleKm2, double q) =>
        SimdMath.Has512 ? Evaluate<Simd512>(scaleKm2, q - 1) : Evaluate<SimdNative>(scaleKm2, q - 1);

    // A detailed outline has thousands of nodes. The integrand is smooth in ln r², so Lagrange interpolation can move their weights onto a
    // few dozen Chebyshev points in that variable.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compress(List<double> squaredDistancesKm2, List<double> weights)
    {
        var low = Math.Log(squaredDistancesKm2.Min()) - 1e-6;
        var halfRange = (Math.Log(squaredDistancesKm2.Max()) + 1e-6 - low) / 2;
        var count = SimdMath.Padded(8 + (int)(6 * halfRange));
        Span<double> nodes = stackalloc double[count];
        Span<double> barycentric = stackalloc double[count];
        Span<double> terms = stackalloc double[count];
        Span<double> moved = stackalloc double[count];
        for (var k = 0; k < count; k++)
        {
            var (sin, cos) = Math.SinCos(Math.PI * (k + 0.5) / count);
            nodes[k] = low + (halfRange * (1 + cos));
            barycentric[k] = k % 2 == 0 ? sin : -sin;
        }

        var distances = CollectionsMarshal.AsSpan(squaredDistancesKm2);
        for (var i = 0; i < distances.Length; i++)
        {
            var position = Math.Log(distances[i]);
            var total = 0.0;
            for (var k = 0; k < count; k++)
            {
                terms[k] = barycentric[k] / (position - nodes[k] + 1e-100);
                total += terms[k];
            }

            var share = weights[i] / total;
            for (var k = 0; k < count; k++)
            {
                moved[k] += share * terms[k];
            }
        }

        weights.Clear();
        weights.AddRange(moved);
        squaredDistancesKm2.Clear();
        foreach (var node in nodes)
        {
            squaredDistancesKm2.Add(Math.Exp(node));
        }
    }

    /// <summary>The mass beyond r is S = (1 + r²/s)^(−ν), with ν = q − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private KernelMass Evaluate<T>(double scaleKm2, double nu)
        where T : struct, ISimdVector<T>
    {
        T beyond = default, sumY = default, sumR = default, sumYY = default, sumYR = default, sumRR = default;
        for (var i = 0; i < _weights.Length; i += T.Count)
        {
            var spaceBase = T.MultiplyAdd(T.Load(_squaredDistancesKm2, i), T.All(1 / scaleKm2), T.All(1));
            var r = T.Log(spaceBase);
            var y = T.All(1) - (T.All(1) / spaceBase);
            var s = T.Load(_weights, i) * T.Exp(T.All(-nu) * r);
            beyond += s;
            sumY += s * y;
            sumR += s * r;
            sumYY += s * y * y;
            sumYR += s * y * r;
            sumRR += s * r * r;
        }

        var dScale = -nu * sumY.Sum();
        var dQ = nu * sumR.Sum();
        return new KernelMass(
            _turns - beyond.Sum(),
            dScale,
            dQ,
            -dScale - (nu * (nu + 1) * sumYY.Sum()),
            dScale + (nu * nu * sumYR.Sum()),
            dQ - (nu * nu * sumRR.Sum()));
    }
}
