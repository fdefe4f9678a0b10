namespace Aftershock.Models.Hazard;

/// <summary>Peak ground acceleration of subduction earthquakes. A crustal source counts as an interface one.</summary>
/// <remarks>
/// Abrahamson, Gregor and Addo (2016), Earthquake Spectra 32, 23-44, doi:10.1193/051712EQS188MR: equation 1, for the geometric mean of
/// the horizontal components, on the central branch of the magnitude break ΔC1. θ5 is zero.
/// </remarks>
internal sealed class BcHydro2016 : IGroundMotionModel
{
    private const double Theta1 = 4.2203;
    private const double Theta2 = -1.35;
    private const double Theta3 = 0.1;
    private const double Theta4 = 0.9;
    private const double Theta6 = -0.0012;
    private const double Theta7 = 1.0988;
    private const double Theta8 = -1.42;
    private const double Theta9 = 0.4;
    private const double Theta10 = 3.12;
    private const double Theta11 = 0.013;
    private const double Theta12 = 0.98;
    private const double Theta13 = -0.0135;
    private const double Theta14 = -0.40;
    private const double Theta15 = 0.9969;
    private const double Theta16 = -1;
    private const double C1 = 7.8;
    private const double C4 = 10;
    private const double DeltaC1Interface = 0.2;
    private const double DeltaC1Slab = -0.3;
    private const double VLin = 865.1;
    private const double B = -1.186;
    private const double C = 1.88;
    private const double N = 1.18;
    private const double Sigma = 0.74;

    public string Name => "bc-hydro-2016";

    public string Citation => "Abrahamson, Gregor and Addo (2016), Earthquake Spectra 32, 23-44";

    public string Range => "interface and slab; USGS uses it from M5 to 9.5, to 1,000 km";

    public Motion Predict(Scenario scenario)
    {
        var m = scenario.Magnitude;
        var r = scenario.DistanceKm;
        var isSlab = scenario.Type == SourceType.Slab;
        var fEvent = isSlab ? 1 : 0;
        var deltaC1 = isSlab ? DeltaC1Slab : DeltaC1Interface;
        var magnitudeTerm = (Theta4 * deltaC1) + (Theta4 * Math.Min(m - C1 - deltaC1, 0)) + (Theta13 * (10 - m) * (10 - m));
        var spreading = Theta2 + (Theta14 * fEvent) + (Theta3 * (m - 7.8));
        var pathTerm = (spreading * Math.Log(r + (C4 * Math.Exp(Theta9 * (m - 6))))) + (Theta6 * r);
        var slabTerm = fEvent * (Theta10 + (Theta11 * (Math.Min(scenario.DepthKm, 120) - 60)));
        var backarcTerm = scenario.IsBackarc ? BackarcTerm(isSlab, r) : 0;
        var withoutSite = Theta1 + magnitudeTerm + pathTerm + slabTerm + backarcTerm;
        return new Motion(withoutSite + SiteTerm(scenario.Vs30, withoutSite), Sigma);
    }

    private static double BackarcTerm(bool isSlab, double r) => isSlab
        ? Theta7 + (Theta8 * Math.Log(Math.Max(r, 85) / 40))
        : Theta15 + (Theta16 * Math.Log(Math.Max(r, 100) / 40));

    /// <summary>Soil responds less than linearly to the motion that rock of 1,000 m/s would have.</summary>
    private static double SiteTerm(double vs30, double withoutSite)
    {
        const double LinearSlope = Theta12 + (B * N);
        var v = Math.Min(vs30, 1000) / VLin;
        if (vs30 >= VLin)
        {
            return LinearSlope * Math.Log(v);
        }

        var pga1000 = Math.Exp(withoutSite + (LinearSlope * Math.Log(1000 / VLin)));
        return (Theta12 * Math.Log(v)) - (B * Math.Log((pga1000 + C) / (pga1000 + (C * Math.Pow(v, N)))));
    }
}
