using Aftershock.Models.Etas.Fitting;

namespace Aftershock.Models.Forecasts;

/// <summary>The result of a refit.</summary>
/// <param name="Model">Null if the model in use should stay. Where nothing better is in use, a rejected fit gives a generic model.</param>
/// <param name="Refusal">The rejection reason: why the fit was not sound.</param>
public sealed record RefitResult(RegionModel? Model, string? Refusal)
{
    /// <summary>The classic fit, for the next refit to start from.</summary>
    internal EtasFit? Fit { get; init; }

    /// <summary>Why the model lacks the cluster background that was asked for.</summary>
    internal string? BackgroundFailure { get; init; }
}
