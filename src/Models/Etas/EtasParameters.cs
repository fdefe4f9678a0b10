namespace Aftershock.Models.Etas;

/// <summary>
/// The space-time ETAS model. With m the magnitude above the threshold, λ(t, x, y) = μ u(x, y) + Σ A e^(α m) g(t − tᵢ) f(r | m), where
/// g(t) = (p − 1)/c · (1 + t/c)^(−p), f(r | m) = (q − 1)/(π s) · (1 + r²/s)^(−q) and s = D2 · e^(γ m).
/// </summary>
/// <remarks>
/// Ogata (1998), doi:10.1023/A:1003403601725, with the background of Zhuang, Ogata and Vere-Jones (2002). These are equations 1 to 5 of
/// Fikra et al. (2024).
/// </remarks>
/// <param name="Mu">The factor on the smoothed background u, near 1.</param>
/// <param name="A">Direct aftershocks, over unlimited time, of an event at the threshold.</param>
/// <param name="CDays">The delay before aftershocks start to decay.</param>
/// <param name="Alpha">How fast productivity grows with magnitude.</param>
/// <param name="P">The decay in time, above 1.</param>
/// <param name="D2Km2">The squared width of the aftershock zone of an event at the threshold.</param>
/// <param name="Q">The decay with distance, above 1.</param>
/// <param name="Gamma">How fast the aftershock zone's area grows with magnitude.</param>
public sealed record EtasParameters(double Mu, double A, double CDays, double Alpha, double P, double D2Km2, double Q, double Gamma)
{
    /// <summary>
    /// Returns generic parameters, for regions with too few events to fit. The rate of direct aftershocks after a day, 10^-2.43 · 10^m, and
    /// c = 0.003 days are the USGS's worldwide averages. Its p of 0.97 is raised to 1.05 so that g is a density. Half of an M7.5's
    /// aftershocks fall within 43 km, about half the USGS's aftershock-zone radius.
    /// </summary>
    public static EtasParameters Generic(double minMagnitude)
    {
        const double C = 0.003;
        const double P = 1.05;
        const double Gamma = 1.2;
        var a = Math.Pow(10, -2.43) / ((P - 1) * Math.Pow(C, P - 1));
        return new EtasParameters(1, a, C, Math.Log(10), P, 50 * Math.Exp(Gamma * (minMagnitude - 4.5)), 2, Gamma);
    }

    /// <summary>
    /// The mean number of direct aftershocks of an event, over unlimited time and magnitude: A β/(β − α), with β = b ln 10.
    /// From 1 upwards a sequence need never die out. It is infinite when α ≥ β.
    /// </summary>
    public double BranchingRatio(double b) => Alpha < b * Math.Log(10) ? A / (1 - (Alpha / (b * Math.Log(10)))) : double.PositiveInfinity;

    /// <summary>A e^(α m).</summary>
    internal double Productivity(double magnitudeExcess) => A * Math.Exp(Alpha * magnitudeExcess);

    /// <summary>s = D2 e^(γ m).</summary>
    internal double ScaleKm2(double magnitudeExcess) => D2Km2 * Math.Exp(Gamma * magnitudeExcess);

    /// <summary>Returns the share of an event's direct aftershocks that come after a delay.</summary>
    internal double ShareAfter(double delayDays) => Math.Pow(1 + (delayDays / CDays), 1 - P);
}
