using System.Collections.Concurrent;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// The fast estimate of secondary triggering: the aftershocks of earthquakes that are still to come. If each has n direct aftershocks
/// before the horizon ends, all generations together are 1/(1 − n) times the first.
/// </summary>
internal sealed class SecondaryTriggeringFactor
{
    private readonly ConcurrentDictionary<double, double> _descendedUnder = new();
    private readonly FutureTriggering _future;
    private readonly double _shareInTime;
    private readonly double _busyOffspring;
    private readonly double _quietFactor;
    private readonly double _busyRate;

    public SecondaryTriggeringFactor(RegionModel model, TimeSpan horizon)
    {
        _future = new FutureTriggering(model, horizon);
        Horizon = horizon;

        // This is the mean over an event's time, which is taken as uniform through the horizon.
        const int Steps = 32;
        _shareInTime = Enumerable.Range(0, Steps).Average(k => 1 - model.Parameters.ShareAfter(horizon.TotalDays * (k + 0.5) / Steps));
        _busyOffspring = model.Offspring.Busy;
        Factor = FactorThrough(MagnitudeLaw.MaxMagnitude);
        _quietFactor = 1 + ((Factor - 1) * model.Offspring.Quiet / model.Offspring.Busy);
        _busyRate = OffspringFactors.BusyRatio * (model.Operational?.QuietRatePerDayPerKm2 ?? 1);
    }

    public TimeSpan Horizon { get; }

    /// <summary>The ratio of all generations to the first, within a sequence.</summary>
    public double Factor { get; }

    /// <summary>Returns that ratio where earlier events trigger at a given rate per day and km².</summary>
    public double FactorAt(double triggeredRate) => _quietFactor + ((Factor - _quietFactor) * triggeredRate / (triggeredRate + _busyRate));

    /// <summary>Returns the share of the later generations whose ancestors in the horizon are all under a magnitude.</summary>
    public double ShareDescendedUnder(double magnitude) =>
        _descendedUnder.GetOrAdd(magnitude, m => Factor > 1 ? (FactorThrough(m) - 1) / (Factor - 1) : 0);

    /// <summary>Returns the factor when only events under a magnitude have aftershocks.</summary>
    private double FactorThrough(double magnitude)
    {
        var n = _future.MeanProductivityUnder(magnitude) * _shareInTime;
        return 1 + (_busyOffspring * n / (1 - (_future.LaterFactor * n)));
    }
}
