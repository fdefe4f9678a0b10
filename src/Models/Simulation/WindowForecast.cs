using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Simulation;

/// <summary>A simulated forecast for an area and a window. Where simulations were capped, its counts are lower bounds.</summary>
public sealed record WindowForecast(TimeSpan Horizon, int Simulations, int Capped, IReadOnlyList<CountForecast> Counts)
{
    // When fewer simulations than this have an event, the mean count gives the probability better than their share does.
    private const int MinHits = 200;

    /// <summary>The magnitudes must not be under the model's threshold.</summary>
    internal static WindowForecast Simulate(Continuations catalogs, Func<GeoPoint, bool> isInArea, IReadOnlyList<double> magnitudes)
    {
        double[] limits = [.. magnitudes, double.NegativeInfinity];
        var run = catalogs.Run(events =>
        {
            var counts = new int[limits.Length];
            foreach (var future in events.Where(future => isInArea(future.Place)))
            {
                for (var k = 0; k < limits.Length; k++)
                {
                    counts[k] += future.Magnitude >= limits[k] ? 1 : 0;
                }
            }

            return counts;
        });

        // An event's magnitude is independent of all before it, so the mean for each follows from the mean of all.
        var model = catalogs.Model;
        var rows = run.Results;
        var mean = run.Results.Average(row => row[^1]);
        var secondary = new SecondaryTriggeringFactor(model, catalogs.Horizon);
        return new WindowForecast(catalogs.Horizon, rows.Count, run.Capped, [.. magnitudes.Select((magnitude, k) =>
        {
            var expected = mean * model.MagnitudeLaw.ShareAbove(magnitude);
            var hits = rows.Count(row => row[k] > 0);
            var estimate = RegionForecast.Chance(expected * double.Lerp(1 / secondary.Factor, 1, secondary.ShareDescendedUnder(magnitude)));
            var isRare = Math.Max(hits, estimate * rows.Count) < Math.Min(MinHits, rows.Count / 10);
            var probability = isRare ? estimate : (double)hits / rows.Count;
            return new CountForecast(magnitude, expected, probability, rows.Select(row => row[k]));
        })]);
    }
}
