namespace Aftershock.Models.Clusters;

/// <summary>The distribution of the distance between two offspring of one parent.</summary>
/// <remarks>
/// It gives the pair correlation g(r) = 1 + density/κ and K(r) = π r² + share/κ. For the Cauchy kernel these are equations 7 and 8 of
/// Susanto et al. (2023).
/// </remarks>
internal static class SiblingDistance
{
    /// <summary>Returns the density of the offset between the two, per km².</summary>
    public static double Density(this ClusterKernel kernel, double distanceKm, double omegaKm)
    {
        var z = distanceKm / (2 * omegaKm);
        var unscaled = kernel switch
        {
            ClusterKernel.Cauchy => 1 / (8 * (1 + (z * z)) * Math.Sqrt(1 + (z * z))),
            ClusterKernel.Thomas => Math.Exp(-z * z) / 4,
            _ => z < 1 ? 2 / Math.PI * (Math.Acos(z) - (z * Math.Sqrt(1 - (z * z)))) : 0,
        };
        return unscaled / (Math.PI * omegaKm * omegaKm);
    }

    public static double ShareWithin(this ClusterKernel kernel, double distanceKm, double omegaKm)
    {
        var z = distanceKm / (2 * omegaKm);
        return kernel switch
        {
            ClusterKernel.Cauchy => 1 - (1 / Math.Sqrt(1 + (z * z))),
            ClusterKernel.Thomas => 1 - Math.Exp(-z * z),
            _ => z < 1 ? 2 / Math.PI * (Math.Asin(z) + (4 * z * z * Math.Acos(z)) - (z * (1 + (2 * z * z)) * Math.Sqrt(1 - (z * z)))) : 1,
        };
    }

    /// <summary>Returns the distance from the parent within which a share of its offspring fall.</summary>
    public static double FromParentKm(this ClusterKernel kernel, double share, double omegaKm) => omegaKm * kernel switch
    {
        ClusterKernel.Cauchy => Math.Sqrt((1 / ((1 - share) * (1 - share))) - 1),
        ClusterKernel.Thomas => Math.Sqrt(-2 * Math.Log(1 - share)),
        _ => Math.Sqrt(share),
    };
}
