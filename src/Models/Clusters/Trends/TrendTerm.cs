using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Aftershock.Models.Clusters;

/// <summary>One term of log λ: how its columns follow from the covariates' values, and the penalties on its coefficients.</summary>
internal sealed record TrendTerm(string Name, Func<double[][], double[][]> Columns, Matrix<double>[] Penalties, double[] Knots)
{
    public static TrendTerm Linear(string name, int covariate) => new(name, values => [values[covariate]], [], []);

    public static TrendTerm Smooth(string name, int covariate, CubicSpline spline) =>
        new(name, values => spline.Basis(values[covariate]), [spline.Penalty], spline.Knots);

    /// <summary>
    /// The interaction of the first two covariates, beyond their own terms: the tensor product of two splines, with a penalty
    /// along each. It is mgcv's ti().
    /// </summary>
    public static TrendTerm Tensor(string name, CubicSpline first, CubicSpline second) => new(
        name,
        values =>
        {
            var others = second.Basis(values[1]);
            return [.. first.Basis(values[0]).SelectMany(a => others.Select(b => a.Zip(b, (x, y) => x * y).ToArray()))];
        },
        [
            first.Penalty.KroneckerProduct(DenseMatrix.CreateIdentity(second.Penalty.RowCount)),
            DenseMatrix.CreateIdentity(first.Penalty.RowCount).KroneckerProduct(second.Penalty),
        ],
        []);
}
