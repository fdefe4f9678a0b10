using Aftershock.Models.Geography;

namespace Aftershock.Models.Triggers;

/// <summary>A catalogue under a model. Every answer about a time depends only on the events strictly before it.</summary>
internal interface ITriggerHistory
{
    /// <summary>Returns a function, for one thread, that gives the triggered rate per day and km² at a time and place.</summary>
    Func<double, GeoPoint, double> NewRateFunction();

    /// <summary>Returns the integral of that rate up to each of some times, given the share of a trigger that falls in the area.</summary>
    double[] CountsUpTo(double[] days, Func<Trigger, double> shareInArea);

    /// <summary>Returns the triggers of a forecast issued at a time. Unlike in the rate, prompt ones count every depth.</summary>
    IEnumerable<UncertainTrigger> At(double days, double receivedUntilDays);
}
