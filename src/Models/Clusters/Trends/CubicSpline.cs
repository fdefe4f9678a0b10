using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Aftershock.Models.Clusters;

/// <summary>
/// The cubic regression spline of Wood (2017, section 5.3.1), as in equations 17 to 19 of Susanto et al. (2023). It is straight
/// beyond its outer knots, and has a mean of zero over the values it was made for, which leaves the level to the intercept.
/// </summary>
internal sealed class CubicSpline
{
    // These matrices turn the free coefficients into the values at the knots, and into the second derivatives there.
    private readonly double[,] _knotValues;
    private readonly double[,] _curvatures;

    public CubicSpline(double[] knots, double[] values)
    {
        Knots = knots;
        var k = knots.Length;
        var h = knots.Zip(knots.Skip(1), (a, b) => b - a).ToArray();
        var d = DenseMatrix.Create(
            k - 2, k,
            (i, j) => (j - i) switch { 0 => 1 / h[i], 1 => -(1 / h[i]) - (1 / h[i + 1]), 2 => 1 / h[i + 1], _ => 0 });
        var b = DenseMatrix.Create(
            k - 2, k - 2,
            (i, j) => Math.Abs(i - j) switch { 0 => (h[i] + h[i + 1]) / 3, 1 => h[Math.Max(i, j)] / 6, _ => 0 });
        var inner = b.Solve(d);
        var curvatures = new DenseMatrix(1, k).Stack(inner).Stack(new DenseMatrix(1, k));
        var sums = Array.ConvertAll(Basis(values, DenseMatrix.CreateIdentity(k).ToArray(), curvatures.ToArray()), column => column.Sum());
        var free = DenseMatrix.OfColumnArrays(sums).QR(QRMethod.Full).Q.SubMatrix(0, k, 1, k - 1);
        _knotValues = free.ToArray();
        _curvatures = (curvatures * free).ToArray();
        Penalty = free.TransposeThisAndMultiply(d.TransposeThisAndMultiply(inner)) * free;
    }

    public double[] Knots { get; }

    /// <summary>S, for which θᵀ S θ = ∫ f″².</summary>
    public Matrix<double> Penalty { get; }

    /// <summary>Places knots evenly through the sorted distinct values, as the R package mgcv does.</summary>
    public static double[] PlaceKnots(double[] values, int count)
    {
        var sorted = values.Distinct().ToArray();
        Array.Sort(sorted);
        return [.. Enumerable.Range(0, count).Select(i => (double)i * (sorted.Length - 1) / (count - 1))
            .Select(rank => double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank % 1))];
    }

    /// <summary>Returns the basis at some values, with one column for each free coefficient.</summary>
    public double[][] Basis(double[] values) => Basis(values, _knotValues, _curvatures);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] Basis(double[] values, double[,] knotValues, double[,] curvatures)
    {
        var columns = Enumerable.Range(0, knotValues.GetLength(1)).Select(_ => new double[values.Length]).ToArray();
        for (var i = 0; i < values.Length; i++)
        {
            var j = 0;
            while (j < Knots.Length - 2 && values[i] > Knots[j + 1])
            {
                j++;
            }

            // Beyond the ends the cubic term is dropped, which continues the spline along its tangent.
            var h = Knots[j + 1] - Knots[j];
            var above = (values[i] - Knots[j]) / h;
            var below = (Knots[j + 1] - values[i]) / h;
            var aboveCurvature = (Cube(Math.Max(0, above)) - above) * h * h / 6;
            var belowCurvature = (Cube(Math.Max(0, below)) - below) * h * h / 6;
            for (var c = 0; c < columns.Length; c++)
            {
                columns[c][i] = (below * knotValues[j, c]) + (above * knotValues[j + 1, c])
                    + (belowCurvature * curvatures[j, c]) + (aboveCurvature * curvatures[j + 1, c]);
            }
        }

        return columns;

        static double Cube(double x) => x * x * x;
    }
}
