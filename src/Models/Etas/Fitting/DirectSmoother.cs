using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Sums Gaussian kernels at their own centres, pair by pair, from a sparse matrix that is built once.</summary>
internal sealed class DirectSmoother
{
    /// <summary>A kernel has fallen to 1.5e-8 of its peak at this many bandwidths.</summary>
    private const double Reach = 6;

    private readonly (int[] Targets, float[] Densities)[] _columns;

    public DirectSmoother(PlanePoint[] places, double[] bandwidthsKm, PointTree tree, Workers workers)
    {
        _columns = new (int[], float[])[places.Length];
        workers.ForChunks(places.Length, 128, (start, end) =>
        {
            var near = new List<int>();
            for (var j = start; j < end; j++)
            {
                near.Clear();
                tree.Within(places[j], Reach * bandwidthsKm[j], near);
                _columns[j] = Column(places, places[j], bandwidthsKm[j], [.. near]);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth(double[] weights, double[] densities)
    {
        Array.Clear(densities);
        for (var j = 0; j < _columns.Length; j++)
        {
            var (targets, column) = _columns[j];
            var weight = weights[j];
            for (var k = 0; k < targets.Length; k++)
            {
                densities[targets[k]] += weight * column[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[], float[]) Column(PlanePoint[] places, PlanePoint centre, double bandwidthKm, int[] near)
    {
        var precision = 1 / (2 * bandwidthKm * bandwidthKm);
        var densities = new float[near.Length];
        for (var k = 0; k < near.Length; k++)
        {
            var (east, north) = (places[near[k]].X - centre.X, places[near[k]].Y - centre.Y);
            densities[k] = (float)(precision / Math.PI * Math.Exp(-precision * ((east * east) + (north * north))));
        }

        return (near, densities);
    }
}
