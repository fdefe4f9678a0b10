using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Sorts the sources into bands whose bandwidths are within a factor of two, and sums each band the cheaper way.</summary>
internal sealed class BandedSmoother : ISmoother
{
    private const double MaxGridNodes = 2e7;
    private const double MaxKeptPairs = 1e8;

    private readonly (ISmoother Smoother, double[] Densities)[] _bands;
    private readonly DeterministicParallel _workers;

    /// <summary>When <paramref name="exact"/>, every band is summed pair by pair.</summary>
    public BandedSmoother(GaussianKernels kernels, bool exact, DeterministicParallel workers)
    {
        _workers = workers;
        var minKm = kernels.BandwidthsKm.Min();
        var bands = kernels.Tree.Order.GroupBy(j => Math.ILogB(kernels.BandwidthsKm[j] / minKm)).OrderBy(band => band.Key).ToList();
        _bands = new (ISmoother, double[])[bands.Count];
        workers.ForChunks(bands.Count, 1, (band, _) =>
        {
            var smoother = CreateCheaperSmoother(kernels, [.. bands[band]], Math.ScaleB(minKm, bands[band].Key), exact);
            _bands[band] = (smoother, new double[kernels.Places.Length]);
        });
    }

    public void Smooth(double[] weights, double[] densities)
    {
        _workers.ForChunks(_bands.Length, 1, (band, _) => _bands[band].Smoother.Smooth(weights, _bands[band].Densities));
        Array.Clear(densities);
        foreach (var band in _bands)
        {
            Arrays.AddScaled(densities, 1, band.Densities);
        }
    }

    private static ISmoother CreateCheaperSmoother(GaussianKernels kernels, int[] sources, double minBandwidthKm, bool exact)
    {
        // Costs were measured, in units of one pair of the sparse matrix. Building the matrix doubles its cost.
        var pairs = DirectSmoother.PairCount(kernels, sources);
        var nodes = GridSmoother.NodeCount(kernels, sources, minBandwidthKm);
        var gridCost = (nodes / 4) + (100.0 * sources.Length) + (20.0 * kernels.Places.Length);
        return !exact && nodes <= MaxGridNodes && gridCost < 2 * pairs
            ? new GridSmoother(kernels, sources, minBandwidthKm)
            : new DirectSmoother(kernels, sources, keepMatrix: pairs <= MaxKeptPairs);
    }
}
