using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Operational;

/// <summary>A multivariate normal distribution over the coefficients, in the order of <see cref="RegressionTerm.All"/>.</summary>
internal sealed record NormalPrior(Vector<double> Mean, Matrix<double> Covariance)
{
    /// <summary>Independent and wide, for a fit that is not to lean on the worldwide one.</summary>
    public static NormalPrior Broad => new(
        CreateVector.DenseOfEnumerable(RegressionTerm.All.Select(term => term.Start)),
        CreateMatrix.DenseOfDiagonalArray([.. RegressionTerm.All.Select(term => term.NetworkDeviation * term.NetworkDeviation)]));
}
