using Aftershock.Models.Catalogs;
using Aftershock.Models.Operational;
using Aftershock.Models.Operational.Fitting;

namespace Aftershock.Models.Forecasts;

/// <summary>The tests that the operational stage of a refit must pass. Each returns the reason for a rejection, or null.</summary>
internal static class OperationalChecks
{
    // The search stops a little short of the mode, so the model in use may be this much nearer to it.
    private const double LogPosteriorTolerance = 2;
    private const double LargeMagnitude = 8;

    public static string? FindRejectionReason(OperationalEstimate fit, OperationalModel? current)
    {
        if (!fit.Converged)
        {
            return "the operational fit did not converge";
        }

        return current is not null && fit.LogPosteriorOf(current.Coefficients) > fit.Mode.Value + LogPosteriorTolerance
            ? "the operational fit explains the catalogue worse than the model in use"
            : null;
    }

    public static string? FindImplausibleValue(RegionModel model)
    {
        var threshold = model.Range.MinMagnitude;
        var large = Math.Max(threshold, LargeMagnitude);
        var smallest = TriggerPair.Typical(threshold, model.Operational!.Coefficients, model.ParentCalculator);
        var largest = TriggerPair.Typical(large, model.Operational.Coefficients, model.ParentCalculator);
        return PlausibleRange.DescribeFirstOutside(
        [
            ("the operational number of aftershocks within a year of an event at the threshold", YearCount(smallest), 1e-5, 2),
            ("the number of aftershocks of an M8 that are as large, within a year,", YearCount(largest) * ShareAbove(large), 1e-6, 3),
            ("the operational c at the threshold", smallest.Prompt.Omori.CDays, 1e-6, 5),
            ("the operational c of an M8", largest.Prompt.Omori.CDays, 1e-6, 30),
            ("the operational p at the threshold", smallest.Prompt.Omori.P, 0.5, 3),
            ("the operational p of an M8", largest.Prompt.Omori.P, 0.5, 3),
            ("the slow trigger's p", smallest.Slow.Omori.P, 0.1, 3),
            ("the operational aftershock zone's area, s,", smallest.Prompt.Spatial.ScaleKm2, 1e-5, 1e5),
            ("the factor on aftershocks in a sequence", model.Offspring.Busy, 0.02, 20),
            ("the ratio of all events to background events", model.LongTermFactor, 0.2, 1000),
        ]);

        static double YearCount(TriggerPair pair) => pair.Prompt.Omori.Count(0, 365) + pair.Slow.Omori.Count(0, 365);

        double ShareAbove(double magnitude) => GutenbergRichter.Generic.ShareAbove(magnitude - threshold);
    }
}
