using Aftershock.Models.Etas;

namespace Aftershock.Models.Triggers;

/// <summary>The Omori-Utsu law: K (t + c)^(−p) direct aftershocks a day. Unlike the classic density, it allows p ≤ 1.</summary>
/// <remarks>It computes equation 7 of docs/methods/operational.md.</remarks>
internal readonly record struct OmoriLaw(double K, double CDays, double P)
{
    /// <summary>1 − p, kept away from zero, where the power in the integral turns into a logarithm.</summary>
    public double OneMinusP => Math.Abs(1 - P) < 1e-6 ? 1e-6 : 1 - P;

    /// <summary>Returns the classic g(t), which integrates to 1 (equation 4 of Fikra et al. 2024).</summary>
    public static OmoriLaw Density(EtasParameters x) => new((x.P - 1) * Math.Pow(x.CDays, x.P - 1), x.CDays, x.P);

    public double Count(double fromDays, double toDays) =>
        K * (Math.Pow(toDays + CDays, OneMinusP) - Math.Pow(fromDays + CDays, OneMinusP)) / OneMinusP;

    /// <summary>Returns the age by which a share of the aftershocks between two ages have come.</summary>
    public double Quantile(double fromDays, double toDays, double share) =>
        Math.Pow(double.Lerp(Math.Pow(fromDays + CDays, OneMinusP), Math.Pow(toDays + CDays, OneMinusP), share), 1 / OneMinusP) - CDays;
}
