using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Triggers;

/// <summary>The rate of direct aftershocks, K (t + c)^(−p) per day. Unlike the classic form it allows p ≤ 1.</summary>
internal readonly record struct OmoriLaw(double K, double CDays, double P)
{
    /// <summary>1 − p, kept off zero, where the power in the integral turns into a logarithm.</summary>
    public double Rise => Math.Abs(1 - P) < 1e-6 ? 1e-6 : 1 - P;

    /// <summary>The classic g(t), which integrates to 1.</summary>
    public static OmoriLaw Density(EtasParameters x) => new((x.P - 1) * Math.Pow(x.CDays, x.P - 1), x.CDays, x.P);

    public double Count(double fromDays, double toDays) => K * (Math.Pow(toDays + CDays, Rise) - Math.Pow(fromDays + CDays, Rise)) / Rise;

    /// <summary>The age by which a share of the aftershocks between two ages have come.</summary>
    public double Quantile(double fromDays, double toDays, double share) =>
        Math.Pow(double.Lerp(Math.Pow(fromDays + CDays, Rise), Math.Pow(toDays + CDays, Rise), share), 1 / Rise) - CDays;
}

/// <summary>The density of distances, (q − 1)/(π s) · (1 + r²/s)^(−q) per km².</summary>
internal readonly record struct SpatialKernel(double ScaleKm2, double Q)
{
    public double Peak => (Q - 1) / (Math.PI * ScaleKm2);

    public double QuantileKm(double share) => Math.Sqrt(ScaleKm2 * (Math.Pow(1 - share, 1 / (1 - Q)) - 1));
}

/// <summary>A source of aftershocks. Every model's triggered intensity is a sum of these.</summary>
internal readonly record struct Trigger(double Days, GeoPoint Place, OmoriLaw Omori, SpatialKernel Distance)
{
    /// <summary>Days since 2000, the clock of all triggers.</summary>
    public static double DaysOf(DateTimeOffset time) => (time - Origin).TotalDays;

    public static Trigger Classic(Earthquake quake, EtasParameters x, ModelledRange range)
    {
        var excess = quake.Magnitude - range.MinMagnitude;
        var distance = new SpatialKernel(x.ScaleKm2(excess), x.Q);
        return new Trigger(DaysOf(quake.Time), quake.Epicentre, OmoriLaw.Density(x), distance).Times(x.Productivity(excess));
    }

    public Trigger Times(double factor) => this with { Omori = Omori with { K = Omori.K * factor } };

    /// <summary>Its direct aftershocks between two times, anywhere.</summary>
    public double Count(double fromDays, double toDays) => Omori.Count(Math.Max(0, fromDays - Days), Math.Max(0, toDays - Days));

    private static DateTimeOffset Origin => new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
}
