namespace Aftershock.Models.Etas.Fitting;

/// <summary>The integral of (1 + t/c)^(−p)/c over some delays, with its derivatives in ln c and p. It is smooth through p = 1.</summary>
internal readonly record struct OmoriIntegral(double Value, double DC, double DP, double DC2, double DCP, double DP2)
{
    public static OmoriIntegral operator +(OmoriIntegral a, OmoriIntegral b) =>
        new(a.Value + b.Value, a.DC + b.DC, a.DP + b.DP, a.DC2 + b.DC2, a.DCP + b.DCP, a.DP2 + b.DP2);

    public static OmoriIntegral operator -(OmoriIntegral a, OmoriIntegral b) =>
        new(a.Value - b.Value, a.DC - b.DC, a.DP - b.DP, a.DC2 - b.DC2, a.DCP - b.DCP, a.DP2 - b.DP2);

    /// <summary>Integrates from zero to a delay. With u = ln(1 + t/c) the integral is ∫ e^((1 − p) u) du.</summary>
    public static OmoriIntegral UpTo(double delayDays, double cDays, double p)
    {
        if (delayDays <= 0)
        {
            return default;
        }

        var u = Math.Log(1 + (delayDays / cDays));
        var z = delayDays / (delayDays + cDays);
        var end = Math.Exp((1 - p) * u);
        var (j0, j1, j2) = PowerMoments((1 - p) * u, end);
        return new OmoriIntegral(u * j0, -z * end, -u * u * j1, z * end * (1 - (p * z)), z * u * end, u * u * u * j2);
    }

    /// <summary>∫ vⁿ e^(x v) dv from 0 to 1 for n = 0, 1, 2: by parts, or by its series where that would cancel.</summary>
    private static (double J0, double J1, double J2) PowerMoments(double x, double expX)
    {
        if (Math.Abs(x) > 0.05)
        {
            var zeroth = (expX - 1) / x;
            var first = (expX - zeroth) / x;
            return (zeroth, first, (expX - (2 * first)) / x);
        }

        var j0 = 0.0;
        var j1 = 0.0;
        var j2 = 0.0;
        var term = 1.0;
        for (var k = 1; k <= 8; k++)
        {
            j0 += term / k;
            j1 += term / (k + 1);
            j2 += term / (k + 2);
            term *= x / k;
        }

        return (j0, j1, j2);
    }
}
