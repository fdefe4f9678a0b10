using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Tests.Etas;

/// <summary>The uniform background that a simulation used, so that only μ and the triggering are estimated.</summary>
internal sealed class KnownBackground(double ratePerDayPerKm2, double expected) : IBackgroundShape
{
    public static EtasFit Fit(EtasData data, double ratePerDayPerKm2)
    {
        var shape = new KnownBackground(ratePerDayPerKm2, ratePerDayPerKm2 * new RegionGrid(data.Region, 0).AreaKm2 * data.ObservedDays);
        var options = new EtasFitOptions { Start = new(1, 0.5, 0.005, 1, 1.1, 200, 1.6, 0.5) };
        return EtasFitter.Fit(data, FitSample.From(data), shape, options, Workers.Single);
    }

    public double Evaluate(double[] probabilities, double[] rates)
    {
        Array.Fill(rates, ratePerDayPerKm2);
        return expected;
    }
}
