using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Simulation;

/// <summary>The number of events at or above a magnitude: its mean, the chance of one or more, and its distribution.</summary>
public sealed class CountForecast
{
    private readonly int[] _ascending;

    internal CountForecast(double magnitude, double expected, double probability, IEnumerable<int> counts) =>
        (Magnitude, Expected, Probability, _ascending) = (magnitude, expected, probability, [.. counts.Order()]);

    public double Magnitude { get; }

    public double Expected { get; }

    public double Probability { get; }

    public int Median => Quantile(0.5);

    /// <summary>The lower end of the 95 percent range.</summary>
    public int Low => Quantile(0.025);

    public int High => Quantile(0.975);

    /// <summary>The smallest N with P(count ≤ N) ≥ share.</summary>
    public int Quantile(double share) => _ascending[Math.Max(0, (int)Math.Ceiling((share * _ascending.Length) - 1e-9) - 1)];

    public double ShareBetween(int least, int limit) => (double)_ascending.Count(n => n >= least && n < limit) / _ascending.Length;
}

/// <summary>A simulated forecast for an area and a window. Where continuations were capped, its counts are lower bounds.</summary>
public sealed record WindowForecast(TimeSpan Horizon, int Simulations, int Capped, IReadOnlyList<CountForecast> Counts)
{
    // With fewer continuations than this that have an event, their share is a worse guide to the chance than the mean is.
    private const int LeastHits = 200;

    /// <summary>The magnitudes must not be under the model's threshold.</summary>
    internal static WindowForecast Of(Continuations continuations, Func<GeoPoint, bool> isInArea, IReadOnlyList<double> magnitudes)
    {
        double[] limits = [.. magnitudes, double.NegativeInfinity];
        var run = continuations.Run(events =>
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
        var model = continuations.Model;
        var rows = run.Results;
        var mean = run.Results.Average(row => row[^1]);
        var cascade = new SecondaryTriggeringFactor(model, continuations.Horizon);
        return new WindowForecast(continuations.Horizon, rows.Count, run.Capped, [.. magnitudes.Select((magnitude, k) =>
        {
            var expected = mean * model.MagnitudeLaw.ShareAbove(magnitude);
            var hits = rows.Count(row => row[k] > 0);
            var estimate = RegionForecast.Chance(expected * double.Lerp(1 / cascade.Factor, 1, cascade.ShareDescendedUnder(magnitude)));
            var isRare = Math.Max(hits, estimate * rows.Count) < Math.Min(LeastHits, rows.Count / 10);
            var chance = isRare ? estimate : (double)hits / rows.Count;
            return new CountForecast(magnitude, expected, chance, rows.Select(row => row[k]));
        })]);
    }
}
