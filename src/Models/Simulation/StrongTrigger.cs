using Aftershock.Models.Triggers;

namespace Aftershock.Models.Simulation;

/// <summary>A recent trigger that expects enough aftershocks to draw its own productivity in each simulated catalogue.</summary>
/// <param name="Source">The trigger.</param>
/// <param name="Count">Its expected direct aftershocks in the window.</param>
/// <param name="CountByDecay">The derivative of the logarithm of that count by Omori's p.</param>
internal readonly record struct StrongTrigger(UncertainTrigger Source, double Count, double CountByDecay)
{
    // A change of p leaves the rate as it is where it is best known: at a third of the age so far, but not before this.
    private const double MinPivotDays = 0.01;

    public static StrongTrigger From(UncertainTrigger source, double fromDays, double toDays)
    {
        const double Step = 0.01;
        var trigger = source.Trigger;
        var omori = trigger.Omori;
        var pivotDays = Math.Max(MinPivotDays, (fromDays - trigger.Days) / 3);
        var steeper = trigger with { Omori = omori with { K = omori.K * Math.Pow(pivotDays + omori.CDays, Step), P = omori.P + Step } };
        var count = trigger.Count(fromDays, toDays);
        return new StrongTrigger(source, count, Math.Log(steeper.Count(fromDays, toDays) / count) / Step);
    }

    /// <summary>Returns the count for a change of p. Over all changes of that deviation, its mean is <see cref="Count"/>.</summary>
    public double CountWith(double change, double deviation) =>
        Count * Math.Exp((change * CountByDecay) - (Math.Pow(deviation * CountByDecay, 2) / 2));
}
