namespace Aftershock.Models.Hazard;

/// <summary>How many times a year each of <see cref="LevelsG"/> is exceeded at a site.</summary>
public sealed record HazardCurve(IReadOnlyList<double> PerYear)
{
    /// <summary>Peak ground accelerations from 0.001 to 5 g, a fifth apart.</summary>
    public static IReadOnlyList<double> LevelsG { get; } =
        [.. Enumerable.Range(0, 48).Select(k => (0.001 * Math.Pow(1.2, k)).ToSignificant(4))];

    /// <summary>Returns the probability of one or more exceedances in a period, for a Poisson process.</summary>
    public static double Chance(double perYear, double years) => -double.ExpM1(-perYear * years);

    /// <summary>
    /// Returns the acceleration with this probability of being exceeded in a period, or zero if even the lowest level is rarer.
    /// </summary>
    public double PgaAt(double chance, double years)
    {
        var rate = -Math.Log(1 - chance) / years;
        var next = PerYear.TakeWhile(value => value >= rate).Count();
        if (next == 0)
        {
            return 0;
        }

        if (next == PerYear.Count)
        {
            return LevelsG[^1];
        }

        // The interpolation is linear in the logarithms, unless the curve has fallen to zero, as one without scatter does.
        var above = PerYear[next - 1];
        var below = PerYear[next];
        var share = below > 0 ? Math.Log(above / rate) / Math.Log(above / below) : 1 - (rate / above);
        return LevelsG[next - 1] * Math.Pow(LevelsG[next] / LevelsG[next - 1], share);
    }
}
