using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// The mean of a spatial kernel f(r) over each cell of a grid's row. A kernel can be far narrower than a cell, so its value at the centre
/// is not enough. Near cells are integrated exactly, farther ones by a Gauss rule, and the rest take the centre's value corrected for
/// curvature. One instance serves one thread.
/// </summary>
internal sealed class CellKernel(CellGrid cells)
{
    private const int GaussOrder = 4;

    private static readonly QuadratureRule Gauss = QuadratureRule.GaussLegendre(GaussOrder);
    private static readonly double[] GaussX = GaussTable((i, _) => Gauss.Nodes[i]);
    private static readonly double[] GaussY = GaussTable((_, j) => Gauss.Nodes[j]);
    private static readonly double[] GaussWeights = GaussTable((i, j) => Gauss.Weights[i] * Gauss.Weights[j]);

    private readonly double[] _centres = [.. Enumerable.Range(0, SimdMath.Padded(cells.Columns)).Select(column => column + 0.5)];
    private readonly double[] _densities = new double[SimdMath.Padded(cells.Columns)];
    private readonly List<double> _distances = [];
    private readonly List<double> _weights = [];

    /// <summary>Returns the densities per km², which are valid until the next call.</summary>
    public double[] Row(int row, GeoPoint source, SpatialKernel kernel) =>
        SimdMath.Has512 ? Row<Simd512>(row, source, kernel) : Row<SimdNative>(row, source, kernel);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Row<T>(int row, GeoPoint source, SpatialKernel kernel)
        where T : struct, ISimdVector<T>
    {
        if (!kernel.IsCircular)
        {
            EllipticCellKernel.Row<T>(cells, row, source, kernel, _centres, _densities);
            return _densities;
        }

        var (scaleKm2, q) = kernel;
        var width = cells.CellWidthKm(row, source.Latitude);
        var height = cells.CellHeightKm;
        var sourceColumn = cells.ColumnPosition(source.Longitude);
        var bottom = (row - cells.RowPosition(source.Latitude)) * height;
        FromCentres<T>(sourceColumn, bottom + (height / 2), width, height, scaleKm2, q);

        // What matters is the distance to the kernel's singularity, √(r² + s), against the cell's size.
        var gap = Math.Max(0, Math.Max(bottom, -bottom - height));
        var nearKm2 = Math.Pow(height * (3 + (2.2 * q)), 2) - scaleKm2 - (gap * gap);
        if (nearKm2 > 0)
        {
            var reach = Math.Sqrt(nearKm2) / width;
            var end = (int)Math.Clamp(sourceColumn + reach + 1, 0, cells.Columns);
            for (var column = (int)Math.Clamp(sourceColumn - reach, 0, cells.Columns); column < end; column++)
            {
                var left = (column - sourceColumn) * width;
                var sideGap = Math.Max(0, Math.Max(left, -left - width));
                _densities[column] = scaleKm2 + (gap * gap) + (sideGap * sideGap) < 0.6 * q * height * height
                    ? IntegrateExactly<T>(left, bottom, width, height, scaleKm2, q)
                    : IntegrateByGauss<T>(left, bottom, width, height, scaleKm2, q);
            }
        }

        return _densities;
    }

    private static double[] GaussTable(Func<int, int, double> value) =>
        [.. Enumerable.Range(0, GaussOrder * GaussOrder).Select(k => value(k / GaussOrder, k % GaussOrder))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Power<T>(T squaredDistance, double scaleKm2, double exponent)
        where T : struct, ISimdVector<T> => T.Exp(T.All(exponent) * T.Log(T.MultiplyAdd(squaredDistance, T.All(1 / scaleKm2), T.All(1))));

    /// <summary>The mean over a cell is f + (w² ∂²f/∂x² + h² ∂²f/∂y²)/24, to fourth order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FromCentres<T>(double sourceColumn, double north, double width, double height, double scaleKm2, double q)
        where T : struct, ISimdVector<T>
    {
        var peak = T.All((q - 1) / (Math.PI * scaleKm2));
        var inverseScale = T.All(1 / scaleKm2);
        var first = T.All(-q * ((width * width) + (height * height)) / 12 / scaleKm2);
        var second = q * (q + 1) / 6 / (scaleKm2 * scaleKm2);
        var secondEast = T.All(second * width * width);
        var secondNorth = T.All(second * height * height * north * north);
        for (var column = 0; column < _densities.Length; column += T.Count)
        {
            var east = (T.Load(_centres, column) - T.All(sourceColumn)) * T.All(width);
            var spaceBase = T.MultiplyAdd(T.MultiplyAdd(east, east, T.All(north * north)), inverseScale, T.All(1));
            var inverse = T.All(1) / spaceBase;
            var curvature = T.MultiplyAdd(T.MultiplyAdd(east * east, secondEast, secondNorth), inverse, first);
            var density = peak * T.Exp(T.All(-q) * T.Log(spaceBase));
            (density * T.MultiplyAdd(curvature, inverse, T.All(1))).Store(_densities, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double IntegrateByGauss<T>(double left, double bottom, double width, double height, double scaleKm2, double q)
        where T : struct, ISimdVector<T>
    {
        T sum = default;
        for (var k = 0; k < GaussWeights.Length; k += T.Count)
        {
            var east = T.MultiplyAdd(T.Load(GaussX, k), T.All(width), T.All(left));
            var north = T.MultiplyAdd(T.Load(GaussY, k), T.All(height), T.All(bottom));
            sum += T.Load(GaussWeights, k) * Power((east * east) + (north * north), scaleKm2, -q);
        }

        return (q - 1) / (Math.PI * scaleKm2) * sum.Sum();
    }

    private double IntegrateExactly<T>(double left, double bottom, double width, double height, double scaleKm2, double q)
        where T : struct, ISimdVector<T>
    {
        var turns = PlanePolygon.Rectangle(left, bottom, left + width, bottom + height).RadialQuadrature(default, _distances, _weights);
        while (_weights.Count % SimdMath.MaxCount != 0)
        {
            _distances.Add(0);
            _weights.Add(0);
        }

        T beyond = default;
        for (var k = 0; k < _weights.Count; k += T.Count)
        {
            var shareBeyond = Power(T.Load(CollectionsMarshal.AsSpan(_distances), k), scaleKm2, 1 - q);
            beyond += T.Load(CollectionsMarshal.AsSpan(_weights), k) * shareBeyond;
        }

        return Math.Max(0, turns - beyond.Sum()) / (width * height);
    }
}
