using Aftershock.Models.Catalogs;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>Estimates what a catalogue records from its magnitudes alone.</summary>
internal static class CatalogTraitsEstimator
{
    // The ratio is taken from the latest events, because networks improve.
    private const int RecentEvents = 1500;

    // Only an earthquake this far above the threshold hides others for a noticeable time, and for no longer than this.
    private const double MinMainshockExcess = 1.5;
    private const double MaxAgeDays = 3;

    private const double LogPriorDeviation = 1.2;

    /// <param name="events">The triggering events, oldest first.</param>
    /// <param name="range">The modelled range.</param>
    /// <param name="priorIncompleteDays">The estimate of T₀ where the catalogue says nothing.</param>
    public static CatalogTraits Estimate(IReadOnlyList<Earthquake> events, ModelledRange range, double priorIncompleteDays)
    {
        var maxDepthKm = OperationalModel.TriggerRange(range).MaxDepthKm;
        var forecastRange = range with { MaxDepthKm = maxDepthKm };
        var recent = events.TakeLast(RecentEvents).ToList();
        var large = recent.Count(forecastRange.Includes);
        var incompleteDays = EstimateIncompleteDays([.. events.Where(forecastRange.Includes)], range.MinMagnitude, priorIncompleteDays);
        return new CatalogTraits((recent.Count - large) / (large + 1.0), incompleteDays, maxDepthKm);
    }

    /// <summary>
    /// While a catalogue is incomplete, more of its events are half a unit or more above the threshold. This finds the T₀ that best
    /// explains by how much, if an event is recorded with the probability a/(a + T) at the age a.
    /// </summary>
    private static double EstimateIncompleteDays(List<Earthquake> events, double threshold, double priorDays)
    {
        const double LowerExcess = 0.2;
        const double UpperExcess = 0.8;
        var early = new List<(double Hiding, bool IsUpper)>();
        var late = (Upper: 1.0, Lower: 2.0);
        var mainshocks = new List<Earthquake>();
        foreach (var quake in events)
        {
            mainshocks.RemoveAll(mainshock => (quake.Time - mainshock.Time).TotalDays > MaxAgeDays);
            var hiding = mainshocks.Select(mainshock => Hiding(mainshock, quake, threshold)).DefaultIfEmpty().Max();
            var isUpper = quake.Magnitude >= threshold + 0.5 - 1e-6;
            if (hiding > 0)
            {
                early.Add((hiding, isUpper));
            }
            else
            {
                late = isUpper ? (late.Upper + 1, late.Lower) : (late.Upper, late.Lower + 1);
            }

            if (quake.Magnitude >= threshold + MinMainshockExcess)
            {
                mainshocks.Add(quake);
            }
        }

        return priorDays * Math.Exp(Enumerable.Range(-20, 41).Select(step => step / 5.0).MaxBy(LogPosterior));

        double LogPosterior(double logFactor) => early.Sum(x =>
        {
            var missed = priorDays * Math.Exp(logFactor) * x.Hiding;
            var odds = late.Upper / late.Lower * (1 + (missed * Math.Pow(10, -LowerExcess))) / (1 + (missed * Math.Pow(10, -UpperExcess)));
            return Math.Log((x.IsUpper ? odds : 1) / (1 + odds));
        }) - (Math.Pow(logFactor / LogPriorDeviation, 2) / 2);
    }

    /// <summary>Returns T/a at the threshold for T₀ = 1 day, or 0 for an event outside the mainshock's zone.</summary>
    private static double Hiding(Earthquake mainshock, Earthquake quake, double threshold)
    {
        var ageDays = (quake.Time - mainshock.Time).TotalDays;
        var isInZone = ageDays > 0 && quake.Epicentre.DistanceKm(mainshock.Epicentre) <= 50 + Mainshocks.ZoneRadiusKm(mainshock.Magnitude);
        return isInZone ? Math.Pow(10, (mainshock.Magnitude - threshold) / 2) / ageDays : 0;
    }
}
