using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Sums kernels of similar bandwidths in linear time, however crowded the events are. A Gaussian is the convolution of two
/// narrower ones, and the trapezoid rule is all but exact for that integral: so each source is spread onto a grid with one, and
/// each target gathers from the grid with the other. The error is under 0.1 percent of the result, or of one kernel's peak.
/// </summary>
internal sealed class GridSmoother : ISmoother
{
    /// <summary>The grid's spacing, which is also the gathering kernel's deviation, in units of the smallest bandwidth.</summary>
    private const double Spacing = 0.62;

    private const double SpreadCutoff = 4.8;
    private const int GatherWidth = 8;

    // Bandwidths run up to twice the smallest, for which a spread is 32 nodes wide.
    private const int MaxSpreadWidth = 32;
    private const int Margin = (MaxSpreadWidth / 2) + 2;

    private static readonly double[] Steps = [.. Enumerable.Range(0, MaxSpreadWidth).Select(i => (double)i)];

    private readonly GaussianKernels _kernels;
    private readonly int[] _sources;
    private readonly double _spacingKm;
    private readonly PlanePoint _corner;
    private readonly int _columns;
    private readonly double[] _grid;
    private readonly int[] _targets;
    private readonly double[] _across = new double[MaxSpreadWidth];
    private readonly double[] _along = new double[MaxSpreadWidth];

    public GridSmoother(GaussianKernels kernels, int[] sources, double minBandwidthKm)
    {
        _kernels = kernels;
        _sources = sources;
        _spacingKm = Spacing * minBandwidthKm;
        var (corner, columns, rows) = Layout(kernels, sources, _spacingKm);
        _corner = corner;
        _columns = columns;
        _grid = new double[_columns * rows];

        // Most targets are too far from any one band of sources, and are left out. The tree's order keeps the rest near each other in the
        // grid.
        var ones = new double[kernels.Places.Length];
        Array.Fill(ones, 1);
        _targets = [.. kernels.Tree.Order.Where(j => Position(j) is var (x, y) && x >= 3 && y >= 3 && x < _columns - 5 && y < rows - 5)];
        Smooth(ones, ones);
        _targets = Array.FindAll(_targets, j => ones[j] > 0);
    }

    public static double NodeCount(GaussianKernels kernels, int[] sources, double minBandwidthKm)
    {
        var (_, columns, rows) = Layout(kernels, sources, Spacing * minBandwidthKm);
        return (double)columns * rows;
    }

    public void Smooth(double[] weights, double[] densities)
    {
        Array.Clear(_grid);
        if (SimdMath.Has512)
        {
            Spread<Simd512>(weights);
            Gather<Simd512>(densities);
        }
        else
        {
            Spread<SimdNative>(weights);
            Gather<SimdNative>(densities);
        }
    }

    private static (PlanePoint Corner, int Columns, int Rows) Layout(GaussianKernels kernels, int[] sources, double spacingKm)
    {
        var places = Array.ConvertAll(sources, j => kernels.Places[j]);
        var west = places.Min(p => p.X);
        var south = places.Min(p => p.Y);
        var columns = (places.Max(p => p.X) - west) / spacingKm;
        var rows = (places.Max(p => p.Y) - south) / spacingKm;
        return (
            new PlanePoint(west - (Margin * spacingKm), south - (Margin * spacingKm)),
            (int)columns + (2 * Margin) + 1,
            (int)rows + (2 * Margin) + 1);
    }

    /// <summary>e^(−(i − centre)² / 2 variance) at the first few whole numbers i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gaussian<T>(double centre, double variance, int count, double[] values)
        where T : struct, ISimdVector<T>
    {
        for (var i = 0; i < count; i += T.Count)
        {
            var offset = T.Load(Steps, i) - T.All(centre);
            T.Exp(offset * offset * T.All(-0.5 / variance)).Store(values, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double X, double Y) Position(int j) =>
        ((_kernels.Places[j].X - _corner.X) / _spacingKm, (_kernels.Places[j].Y - _corner.Y) / _spacingKm);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread<T>(double[] weights)
        where T : struct, ISimdVector<T>
    {
        foreach (var j in _sources)
        {
            var (x, y) = Position(j);
            var variance = (_kernels.BandwidthsKm[j] * _kernels.BandwidthsKm[j] / (_spacingKm * _spacingKm)) - 1;
            var rows = 2 * (int)Math.Ceiling(SpreadCutoff * Math.Sqrt(variance));
            var columns = SimdMath.Padded(rows);
            var west = (int)x + 1 - (columns / 2);
            var south = (int)y + 1 - (rows / 2);
            Gaussian<T>(x - west, variance, columns, _across);
            Gaussian<T>(y - south, variance, rows, _along);
            var height = weights[j] / (Math.Tau * variance);
            for (var row = 0; row < rows; row++)
            {
                var nodes = _grid.AsSpan(((south + row) * _columns) + west, columns);
                var factor = T.All(height * _along[row]);
                for (var i = 0; i < nodes.Length; i += T.Count)
                {
                    T.MultiplyAdd(factor, T.Load(_across, i), T.Load(nodes, i)).Store(nodes, i);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather<T>(double[] densities)
        where T : struct, ISimdVector<T>
    {
        Array.Clear(densities);
        var perKm2 = 1 / (Math.Tau * _spacingKm * _spacingKm);
        foreach (var j in _targets)
        {
            var (x, y) = Position(j);
            var west = (int)x + 1 - (GatherWidth / 2);
            var south = (int)y + 1 - (GatherWidth / 2);
            Gaussian<T>(x - west, 1, GatherWidth, _across);
            Gaussian<T>(y - south, 1, GatherWidth, _along);
            T total = default;
            for (var i = 0; i < GatherWidth; i += T.Count)
            {
                T column = default;
                for (var row = 0; row < GatherWidth; row++)
                {
                    column = T.MultiplyAdd(T.All(_along[row]), T.Load(_grid, ((south + row) * _columns) + west + i), column);
                }

                total = T.MultiplyAdd(column, T.Load(_across, i), total);
            }

            densities[j] = perKm2 * total.Sum();
        }
    }
}
