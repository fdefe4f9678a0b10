namespace Aftershock.Models.Clusters;

/// <summary>How offspring scatter round their parent, on a scale ω.</summary>
public enum ClusterKernel
{
    /// <summary>
    /// A heavy tail, (1 + r²/ω²)^(−3/2): equation 4 of Susanto et al. (2023). It has no standard deviation; the median distance is √3 ω.
    /// </summary>
    Cauchy,

    /// <summary>Gaussian, with ω as the standard deviation in each direction.</summary>
    Thomas,

    /// <summary>Uniform in a disc of radius ω.</summary>
    Matern,
}
