namespace Aftershock.Models.Clusters;

public sealed record ClusterFitOptions
{
    public TrendKind Trend { get; init; }

    public ClusterKernel Kernel { get; init; }

    /// <summary>
    /// R, the distance within which pairs count. The default is the paper's 200 km, or a quarter of the region's shorter side if less.
    /// </summary>
    public double? MaxDistanceKm { get; init; }

    /// <summary>The number of knots in each spline. Without it the AIC chooses.</summary>
    public int? Knots { get; init; }

    /// <summary>The knots themselves, by covariate.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> KnotsKm { get; init; } = new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>γ by covariate, for distances in units of 100 km. GCV chooses the rest.</summary>
    public IReadOnlyDictionary<string, double> Smoothing { get; init; } = new Dictionary<string, double>();

    /// <summary>Adds a tensor-product term in the first two covariates to a log-additive trend.</summary>
    public bool Tensor { get; init; }

    /// <summary>The number of threads. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
