using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// What <see cref="CellKernel"/> does, for the kernel of a rupture. That is never much narrower than a cell, so a Gauss rule is enough for
/// the near cells.
/// </summary>
internal static class EllipticCellKernel
{
    private static readonly QuadratureRule Gauss = QuadratureRule.GaussLegendre(4);

    /// <summary>Writes the mean density over each cell of a row. <paramref name="centres"/> are the columns' numbers plus 0.5.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Row<T>(CellGrid cells, int row, GeoPoint source, SpatialKernel kernel, double[] centres, double[] densities)
        where T : struct, ISimdVector<T>
    {
        var height = cells.CellHeightKm;
        var width = height * GeoPoint.Cos(cells.RowLatitude(row));
        var sourceColumn = cells.ColumnPosition(source.Longitude);
        var north = (row + 0.5 - cells.RowPosition(source.Latitude)) * height;
        var a = kernel.EastWeight / kernel.ScaleKm2;
        var b = kernel.CrossWeight / kernel.ScaleKm2;
        var c = kernel.NorthWeight / kernel.ScaleKm2;
        var q = kernel.Q;

        // Where the base 1 + r²/s is above this, a cell is small beside the distance over which the density changes.
        var nearBase = (a + c) * Math.Pow(3 * height, 2);
        for (var column = 0; column < densities.Length; column += T.Count)
        {
            var east = (T.Load(centres, column) - T.All(sourceColumn)) * T.All(width);
            var spaceBase = Base(east, north);
            var isNear = T.Max(T.All(nearBase) - spaceBase, default).Sum() > 0;
            (T.All(kernel.Peak) * (isNear ? ByGauss(east) : FromCentre(east, spaceBase))).Store(densities, column);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        T Base(T east, double y) => T.MultiplyAdd(T.MultiplyAdd(east, T.All(a), T.All(2 * b * y)), east, T.All(1 + (c * y * y)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        T Power(T spaceBase) => T.Exp(T.All(-q) * T.Log(spaceBase));

        // The mean over a cell is f + (w² ∂²f/∂x² + h² ∂²f/∂y²)/24, to fourth order.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        T FromCentre(T east, T spaceBase)
        {
            var inverse = T.All(1) / spaceBase;
            var byEast = T.MultiplyAdd(east, T.All(a), T.All(b * north)) * T.All(width);
            var byNorth = T.MultiplyAdd(east, T.All(b), T.All(c * north)) * T.All(height);
            var slope = ((byEast * byEast) + (byNorth * byNorth)) * T.All(q * (q + 1) / 6);
            var curvature = T.MultiplyAdd(slope, inverse, T.All(-q * ((a * width * width) + (c * height * height)) / 12));
            return Power(spaceBase) * T.MultiplyAdd(curvature, inverse, T.All(1));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        T ByGauss(T east)
        {
            T sum = default;
            for (var i = 0; i < Gauss.Nodes.Length; i++)
            {
                for (var j = 0; j < Gauss.Nodes.Length; j++)
                {
                    var spaceBase = Base(east + T.All((Gauss.Nodes[i] - 0.5) * width), north + ((Gauss.Nodes[j] - 0.5) * height));
                    sum += T.All(Gauss.Weights[i] * Gauss.Weights[j]) * Power(spaceBase);
                }
            }

            return sum;
        }
    }
}
