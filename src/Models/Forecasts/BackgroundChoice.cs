using Aftershock.Models.Clusters;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>The background that was asked for, with the layers at hand. It decides whether a fit gets the cluster model's trend.</summary>
internal sealed record BackgroundChoice(BackgroundKind Kind, IReadOnlyList<Covariate> Covariates)
{
    public static BackgroundChoice Kernels { get; } = new(BackgroundKind.Kernels, []);

    /// <summary>The classic model is the published one, and the yardstick of the other, so it changes only on request.</summary>
    public bool MayWantTrend(ModelKind model) =>
        Kind == BackgroundKind.Cluster || (Kind, model) is (BackgroundKind.Auto, ModelKind.Operational);

    /// <summary>Whether a fit would use the trend, if it had the layers.</summary>
    public bool WantsTrend(ModelKind model, EtasData data) => MayWantTrend(model) && (Kind == BackgroundKind.Cluster || TrendHelps(data));

    /// <returns>The trend if it is wanted and can be fitted. If it was asked for by name and cannot be, the reason.</returns>
    public (ClusterBackground? Trend, string? Failure) TryFitTrend(EtasFit classic, ModelKind model, DeterministicParallel workers)
    {
        if (!WantsTrend(model, classic.Data))
        {
            return (null, null);
        }

        try
        {
            return Covariates.Count > 0 ? (ClusterBackground.Fit(classic, Covariates, workers), null) : Fail("there are no layers");
        }
        catch (InvalidInputException error)
        {
            return Fail(error.Message);
        }

        (ClusterBackground?, string?) Fail(string reason) => (null, Kind == BackgroundKind.Cluster ? reason : null);
    }

    /// <exception cref="InvalidInputException">The trend was asked for by name, and cannot be fitted.</exception>
    public ClusterBackground? FitTrend(EtasFit classic, ModelKind model, DeterministicParallel workers)
    {
        var (trend, failure) = TryFitTrend(classic, model, workers);
        return failure is null ? trend : throw new InvalidInputException($"the cluster background cannot be fitted: {failure}");
    }

    /// <summary>The kernels need many earthquakes to map a region. docs/methods/cluster.md has the gains behind this rule.</summary>
    private static bool TrendHelps(EtasData data) => data.Targets.Count is >= ClusterFitter.LeastEvents and < Refit.LeastEvents;
}
