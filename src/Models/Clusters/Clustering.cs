namespace Aftershock.Models.Clusters;

/// <summary>The clustering that best explains the close pairs.</summary>
/// <param name="Kernel">The shape of a cluster.</param>
/// <param name="KappaPerKm2">The intensity of parents, which the paper calls mainshocks.</param>
/// <param name="OmegaKm">The kernel's scale.</param>
/// <param name="LogLikelihood">The whole second-order composite likelihood, in km, so that it compares trends as well as kernels.</param>
/// <param name="AtBound">"kappa" or "omega" where the maximum is at the end of the range searched.</param>
public sealed record Clustering(
    ClusterKernel Kernel, double KappaPerKm2, double OmegaKm, double LogLikelihood, IReadOnlyList<string> AtBound);
