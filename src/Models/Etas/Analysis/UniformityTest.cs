namespace Aftershock.Models.Etas.Analysis;

/// <summary>A Kolmogorov-Smirnov test against the uniform distribution on 0 to 1.</summary>
public sealed record UniformityTest(double Statistic, double PValue)
{
    internal static UniformityTest Compute(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        var n = sorted.Length;
        var distance = 0.0;
        for (var i = 0; i < n; i++)
        {
            distance = Math.Max(distance, Math.Max(sorted[i] - ((double)i / n), ((i + 1.0) / n) - sorted[i]));
        }

        // This is Kolmogorov's series, with the correction of Stephens (1970) for small samples.
        var z = distance * (Math.Sqrt(n) + 0.12 + (0.11 / Math.Sqrt(n)));
        var tail = 0.0;
        for (var k = 1; k <= 100; k++)
        {
            tail += (k % 2 == 1 ? 2 : -2) * Math.Exp(-2 * k * k * z * z);
        }

        return new UniformityTest(distance, z < 0.2 ? 1 : Math.Clamp(tail, 0, 1));
    }
}
