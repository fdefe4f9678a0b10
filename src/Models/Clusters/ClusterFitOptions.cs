namespace Aftershock.Models.Clusters;

public enum TrendKind
{
    /// <summary>ln λ is a straight line in each distance.</summary>
    LogLinear,

    /// <summary>ln λ is a sum of penalised splines.</summary>
    LogAdditive,
}

public sealed record ClusterFitOptions
{
    public TrendKind Trend { get; init; }

    public ClusterKernel Kernel { get; init; }

    /// <summary>R, within which pairs count. Without it: the paper's 200 km, or a quarter of a smaller region's shorter side.</summary>
    public double? MaxDistanceKm { get; init; }

    /// <summary>The number of knots in each spline. Without it the AIC chooses.</summary>
    public int? Knots { get; init; }

    /// <summary>The knots themselves, by covariate.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> KnotsKm { get; init; } = new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>γ by covariate, for distances in units of 100 km. GCV chooses the rest.</summary>
    public IReadOnlyDictionary<string, double> Smoothing { get; init; } = new Dictionary<string, double>();

    /// <summary>Adds a tensor-product term in the first two covariates to a log-additive trend.</summary>
    public bool Tensor { get; init; }

    /// <summary>The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
