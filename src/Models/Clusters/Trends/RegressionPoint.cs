using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Clusters;

/// <summary>The Poisson likelihood at some coefficients, with its gradient and its information XᵀWX.</summary>
internal sealed record RegressionPoint(
    Vector<double> Coefficients, double[] Intensities, double LogLikelihood, Vector<double> Score, Matrix<double> Information);
