using Aftershock.Models.Catalogs;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Simulation;

/// <summary>The number of events at or above a magnitude: its mean, the probability of one or more, and its distribution.</summary>
public sealed class CountForecast
{
    private readonly int[] _ascending;

    internal CountForecast(double magnitude, double expected, double probability, IEnumerable<int> counts)
    {
        Magnitude = magnitude;
        Expected = expected;
        Probability = probability;
        _ascending = [.. counts.Order()];
    }

    public double Magnitude { get; }

    public double Expected { get; }

    public double Probability { get; }

    public int Median => Quantile(0.5);

    /// <summary>The lower end of the 95 percent range.</summary>
    public int Low => Quantile(0.025);

    public int High => Quantile(0.975);

    /// <summary>Returns the smallest N with P(count ≤ N) ≥ share.</summary>
    public int Quantile(double share) => _ascending[Math.Max(0, (int)Math.Ceiling((share * _ascending.Length) - 1e-9) - 1)];

    /// <summary>
    /// Extends the forecast to a magnitude that was not simulated, with a b-value of 1. Each simulated catalogue gains a Poisson number of
    /// smaller events, at the rate that its own count implies.
    /// </summary>
    internal CountForecast ExtendDownTo(double magnitude)
    {
        var ratio = GutenbergRichter.Generic.ShareAbove(magnitude - Magnitude);
        var mean = _ascending.Average();
        var variance = _ascending.Average(count => (count - mean) * (count - mean));

        // The counts scatter more than their rates, by the Poisson variance.
        var reliability = variance > mean ? Math.Sqrt(1 - (mean / variance)) : 0;
        var random = new Random(1);
        var counts = Array.ConvertAll(_ascending, count =>
        {
            var rate = (ratio - 1) * double.Lerp(mean, count, reliability);
            return count + (rate > 0 ? Poisson.Sample(random, Math.Min(rate, 1e9)) : 0);
        });
        return new CountForecast(magnitude, ratio * Expected, Math.Max(Probability, counts.Average(count => Math.Min(1.0, count))), counts);
    }

    public double ShareBetween(int least, int limit) => (double)_ascending.Count(n => n >= least && n < limit) / _ascending.Length;
}
