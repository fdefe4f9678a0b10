using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Clusters;

/// <summary>The last point of a regression, with the smoothing parameters and the penalty that belong to it.</summary>
internal sealed record RegressionResult(RegressionPoint Point, double[] Smoothing, Matrix<double> Penalty, double Gcv, bool Converged);
