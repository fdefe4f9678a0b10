using Aftershock.Models.Simulation;

namespace Aftershock.Models.Evaluation;

/// <summary>A forecast of the number of earthquakes at or above a magnitude, and the number that came.</summary>
internal sealed record CountOutcome(
    double Magnitude, double Expected, double Probability, CountQuantiles Quantiles, double LogScore, int Observed)
{
    // A count that fewer simulations reach than this takes its probability from the counts around it too.
    private const int MinSimulations = 20;

    public static CountOutcome From(CountForecast forecast, int simulations, int observed)
    {
        var reach = 0;
        while (forecast.ShareBetween(observed - reach, observed + reach + 1) * simulations < Math.Min(MinSimulations, simulations))
        {
            reach += 1 + (reach / 4);
        }

        // The counts around it are likelier than one in the far tail, so only those at least as far out are taken.
        var from = observed > forecast.Median ? observed : Math.Max(0, observed - reach);
        var to = observed < forecast.Median ? observed : observed + reach;
        var share = Math.Max(0.5 / simulations, forecast.ShareBetween(from, to + 1));
        var logScore = Math.Log(share / (to - from + 1));
        return new(forecast.Magnitude, forecast.Expected, forecast.Probability, CountQuantiles.From(forecast), logScore, observed);
    }
}
