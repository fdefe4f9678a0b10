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

    public double ShareBetween(int least, int limit) => (double)_ascending.Count(n => n >= least && n < limit) / _ascending.Length;
}
