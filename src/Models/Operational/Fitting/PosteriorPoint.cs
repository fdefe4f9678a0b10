using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>The posterior at one point. <paramref name="Information"/> is Σ ∇λ ∇λᵀ/λ² plus the priors' precision.</summary>
internal sealed record PosteriorPoint(
    double[] Theta,
    double Value,
    double LogLikelihood,
    Vector<double> Gradient,
    Matrix<double> Information,
    double[] BackgroundProbabilities);
