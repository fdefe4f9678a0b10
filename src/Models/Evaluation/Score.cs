using Aftershock.Models.Forecasts;

namespace Aftershock.Models.Evaluation;

/// <summary>The likelihood score of a model over a test period. Its log-likelihood is Σ ln λ − ∭λ, with λ per day and km².</summary>
public sealed record Score(ModelKind Model, int Events, double Expected, double LogLikelihood, string? Note)
{
    public double LogLikelihoodPerEvent => LogLikelihood / Events;

    /// <summary>The events and the log-likelihood in each of some equal intervals of the period.</summary>
    internal (int Events, double LogLikelihood)[] Blocks { get; init; } = [];
}
