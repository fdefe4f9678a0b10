using System.Runtime.CompilerServices;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Sums kernels pair by pair, from a sparse matrix. It is kept between calls unless it would be too large.</summary>
internal sealed class DirectSmoother(GaussianKernels kernels, int[] sources, bool keepMatrix) : ISmoother
{
    /// <summary>A kernel has fallen to 1.5e-8 of its peak at this many bandwidths.</summary>
    private const double CutoffBandwidths = 6;

    private readonly (int[] Targets, float[] Densities)?[] _columns = new (int[], float[])?[sources.Length];
    private readonly List<int> _near = [];

    /// <summary>Estimates the number of pairs from a sample of the sources.</summary>
    public static double PairCount(GaussianKernels kernels, int[] sources)
    {
        const int Samples = 32;
        var near = new List<int>();
        for (var k = 0; k < Samples; k++)
        {
            var j = sources[(int)((k + 0.5) * sources.Length / Samples)];
            kernels.Tree.Within(kernels.Places[j], CutoffBandwidths * kernels.BandwidthsKm[j], near);
        }

        return (double)near.Count * sources.Length / Samples;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth(double[] weights, double[] densities)
    {
        Array.Clear(densities);
        for (var i = 0; i < sources.Length; i++)
        {
            var (targets, column) = _columns[i] ?? Column(sources[i]);
            if (keepMatrix)
            {
                _columns[i] = (targets, column);
            }

            var weight = weights[sources[i]];
            for (var k = 0; k < targets.Length; k++)
            {
                densities[targets[k]] += weight * column[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Targets, float[] Densities) Column(int source)
    {
        var places = kernels.Places;
        var bandwidthKm = kernels.BandwidthsKm[source];
        _near.Clear();
        kernels.Tree.Within(places[source], CutoffBandwidths * bandwidthKm, _near);
        var targets = _near.ToArray();
        var densities = new float[_near.Count];
        var precision = 1 / (2 * bandwidthKm * bandwidthKm);
        for (var k = 0; k < targets.Length; k++)
        {
            var east = places[targets[k]].X - places[source].X;
            var north = places[targets[k]].Y - places[source].Y;
            densities[k] = (float)(precision / Math.PI) * MathF.Exp((float)(-precision * ((east * east) + (north * north))));
        }

        return (targets, densities);
    }
}
