using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Support;

public static class KnownBackground
{
    /// <summary>Fits on the uniform background that a simulation used, so that only μ and the triggering are estimated.</summary>
    public static EtasFit Fit(EtasData data, double ratePerDayPerKm2)
    {
        var shape = new UniformBackground(ratePerDayPerKm2, ratePerDayPerKm2 * new RegionGrid(data.Region, 0).AreaKm2 * data.ObservedDays);
        var guess = new EtasParameters(1, 0.5, 0.005, 1, 1.1, 200, 1.6, 0.5);
        return EtasFitter.Fit(data, FitSample.From(data), shape, guess, new EtasFitOptions(), DeterministicParallel.Single);
    }
}
