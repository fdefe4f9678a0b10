using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>
/// The first generation of events still to come has the classic number of aftershocks times one of these: for an event on its own,
/// and for one in a sequence. They are what the operational model found over the training period, and so stand in for its crowding
/// and for the small events that a forecast does not draw. Later generations are classic: kept up, the busy factor would run away.
/// </summary>
public sealed record OffspringFactors(double Quiet, double Busy)
{
    /// <summary>An event is in a sequence where the triggered rate is this many times the quiet one.</summary>
    internal const double BusyRatio = 10;

    private const double CountedDays = 7;

    // Keeps a factor near 1 where few aftershocks are behind it.
    private const double PriorCount = 5;

    public static OffspringFactors Classic { get; } = new(1, 1);

    internal static OffspringFactors Of(IEnumerable<(ParentProbabilities Lineage, TriggerPair Source, OffspringCounts Progeny)> events, ParentProbabilityCalculator tracer)
    {
        var classes = events.ToLookup(x => x.Lineage.Crowding > Math.Log(1 + BusyRatio));
        return new OffspringFactors(Ratio(isBusy: false), Ratio(isBusy: true));

        double Ratio(bool isBusy)
        {
            var own = classes[isBusy].Sum(x =>
                x.Progeny.LearnedCount(x.Source.Prompt.Omori, x.Source.Shape, CountedDays) + x.Source.Slow.Omori.Count(0, CountedDays));
            var classic = classes[isBusy].Select(x => x.Lineage.Quake).Where(tracer.Range.Includes)
                .Sum(quake => Trigger.Classic(quake, tracer.Classic, tracer.Range).Omori.Count(0, CountedDays));
            return (PriorCount + own) / (PriorCount + classic);
        }
    }
}
