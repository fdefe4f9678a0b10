namespace Aftershock.Models.Evaluation;

/// <summary>The scores of all the forecasts that were issued at one time after their mainshocks.</summary>
/// <param name="LagDays">That time.</param>
/// <param name="Model">The model's forecasts at the scored magnitude.</param>
/// <param name="Reference">The reference's, if every question has one.</param>
/// <param name="LossReduction">By what share the model's quantile loss is below the reference's.</param>
/// <param name="AfterLarge">The model's forecasts at its threshold, after mainshocks of M7 and above.</param>
/// <param name="RuptureGain">The nats per aftershock that ruptures gain over circles, after mainshocks of M7.5 and above.</param>
/// <param name="Capped">How many simulations ran away.</param>
internal sealed record LagScore(
    double LagDays,
    CountScore Model,
    CountScore? Reference,
    BootstrapRatio? LossReduction,
    CountScore? AfterLarge,
    BootstrapRatio? RuptureGain,
    int Capped)
{
    private const double LargeMagnitude = 7;

    public static LagScore From(IReadOnlyList<SequenceOutcome> outcomes)
    {
        var compared = outcomes.All(x => x.Question.Reference is not null) ? outcomes : [];
        var losses = compared.Select(x => (
            Own: x.Scored.Quantiles.Loss(x.Scored.Observed), Reference: x.Question.Reference!.Quantiles.Loss(x.Scored.Observed)));
        var places = outcomes.Select(x => x.Spatial).OfType<SpatialOutcome>();
        return new LagScore(
            outcomes[0].Question.LagDays,
            CountScore.From(outcomes.Select(x => x.Scored))!,
            CountScore.From([.. compared.Select(x => (x.Question.Reference!, x.Scored.Observed))]),
            BootstrapRatio.From([.. losses.Select(x => (x.Reference - x.Own, x.Reference))]),
            CountScore.From(outcomes.Where(x => x.Question.Mainshock.Magnitude >= LargeMagnitude).Select(x => x.AtThreshold)),
            BootstrapRatio.From([.. places.Select(x => (x.WithRuptures - x.WithCircles, (double)x.Events))]),
            outcomes.Sum(x => x.Capped));
    }
}
