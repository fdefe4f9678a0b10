using Aftershock.Models.Geography;

namespace Aftershock.Models.Triggers;

/// <summary>A trigger whose productivity is gamma-distributed with this shape, which is infinite where it is certain.</summary>
internal readonly record struct UncertainTrigger(Trigger Trigger, double Shape);

/// <summary>A catalogue under a model. Every answer about a time depends only on the events strictly before it.</summary>
internal interface ITriggerHistory
{
    /// <summary>The triggered rate per day and km² at a time and place. The function is for one thread.</summary>
    Func<double, GeoPoint, double> NewRateFunction();

    /// <summary>The integral of that rate up to each of some times, given the share of a trigger that falls in the area.</summary>
    double[] CountsUpTo(double[] days, Func<Trigger, double> shareInArea);

    /// <summary>The triggers of a forecast that is issued at a time.</summary>
    IEnumerable<UncertainTrigger> At(double days, double heardUntilDays);
}
