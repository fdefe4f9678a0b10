using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>
/// Factors on the classic number of aftershocks, for the first generation of events still to come: one for an isolated event, and one for
/// an event in a sequence.
/// </summary>
/// <remarks>
/// They are what the operational model found over the training period. So they stand in for its prior rate ratio, and for the small events
/// that a forecast does not simulate.
/// It computes equation 16 of docs/methods/operational.md.
/// </remarks>
public sealed record OffspringFactors(double Quiet, double Busy)
{
    /// <summary>An event is in a sequence where the triggered rate is this many times the quiet one.</summary>
    internal const double BusyRatio = 10;

    private const double CountedDays = 7;

    // This prior keeps a factor near 1 where it rests on few aftershocks.
    private const double PriorCount = 5;

    public static OffspringFactors Classic { get; } = new(1, 1);

    internal static OffspringFactors Compute(
        IEnumerable<(ParentProbabilities Probabilities, TriggerPair Triggers, OffspringCounts Offspring)> events,
        ParentProbabilityCalculator calculator)
    {
        var classes = events.ToLookup(x => x.Probabilities.LogRateRatio > Math.Log(1 + BusyRatio));
        return new OffspringFactors(Ratio(isBusy: false), Ratio(isBusy: true));

        double Ratio(bool isBusy)
        {
            var own = classes[isBusy].Sum(x => calculator.ShareInRange(x.Probabilities.Quake) * (
                x.Offspring.LearnedCount(x.Triggers.Prompt.Omori, x.Triggers.Shape, CountedDays)
                + x.Triggers.Slow.Omori.Count(0, CountedDays)));
            var classic = classes[isBusy].Select(x => x.Probabilities.Quake).Where(calculator.Range.Includes)
                .Sum(quake => Trigger.Classic(quake, calculator.Classic, calculator.Range).Omori.Count(0, CountedDays));
            return (PriorCount + own) / (PriorCount + classic);
        }
    }
}
