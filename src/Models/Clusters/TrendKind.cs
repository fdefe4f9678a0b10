namespace Aftershock.Models.Clusters;

public enum TrendKind
{
    /// <summary>ln λ is linear in each distance (equation 3 of Susanto et al. 2023).</summary>
    LogLinear,

    /// <summary>ln λ is a sum of penalised splines (equations 5 and 6).</summary>
    LogAdditive,
}
