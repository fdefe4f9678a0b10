namespace Aftershock.Models.Hazard;

/// <summary>Peak ground acceleration of crustal, interface and slab earthquakes.</summary>
/// <remarks>
/// Zhao et al. (2006), BSSA 96, 898-913, doi:10.1785/0120050122: equation 1 with the correction of equation 5, for the geometric mean of
/// the horizontal components. The coefficients are from tables 4 to 6, the site classes from table 2, and the scatter from equation 3.
/// </remarks>
internal sealed class Zhao2006 : IGroundMotionModel
{
    private const double A = 1.101;
    private const double B = -0.00564;
    private const double C = 0.0055;
    private const double D = 1.080;
    private const double E = 0.01412;
    private const double Hc = 15;
    private const double MaxDepthKm = 125;

    // This is the term for reverse faulting in the crust. The interface's terms are zero for PGA.
    private const double Fr = 0.251;

    // These are the terms for a slab, and the correction in its magnitude.
    private const double Ss = 2.607;
    private const double Ssl = -0.528;
    private const double Ps = 0.1392;
    private const double Qs = 0.1584;
    private const double Ws = -0.0529;
    private const double Mc = 6.5;

    // These are the terms for hard rock, and for site classes I to IV.
    private const double Ch = 0.293;
    private const double C1 = 1.111;
    private const double C2 = 1.344;
    private const double C3 = 1.355;
    private const double C4 = 1.420;

    // These are the deviations within an event, and between events of each type.
    private const double Sigma = 0.604;
    private const double TauC = 0.303;
    private const double TauI = 0.308;
    private const double TauS = 0.321;

    public string Name => "zhao-2006";

    public string Citation => "Zhao et al. (2006), BSSA 96, 898-913";

    public string Range => "crustal, interface and slab; USGS uses it from M5 to 9.5, and for slabs to M7.8";

    public Motion Predict(Scenario scenario)
    {
        var m = scenario.Magnitude;

        // The slab term is singular at the source.
        var x = scenario is { Type: SourceType.Slab, DistanceKm: 0 } ? 0.1 : scenario.DistanceKm;
        var siteTerm = scenario.Vs30 switch
        {
            > 1100 => Ch,
            > 600 => C1,
            > 300 => C2,
            > 200 => C3,
            _ => C4,
        };
        var (sourceTerm, tau) = scenario.Type switch
        {
            SourceType.Crustal => (scenario.IsReverse ? Fr : 0, TauC),
            SourceType.Interface => (0, TauI),
            _ => (Ss + (Ssl * Math.Log(x)) + (Ps * (m - Mc)) + (Qs * (m - Mc) * (m - Mc)) + Ws, TauS),
        };
        var depthTerm = E * Math.Clamp(scenario.DepthKm - Hc, 0, MaxDepthKm - Hc);
        var r = x + (C * Math.Exp(D * m));
        var lnGal = (A * m) + (B * x) - Math.Log(r) + depthTerm + siteTerm + sourceTerm;
        return new Motion(lnGal - Math.Log(Motion.GalPerG), double.Hypot(Sigma, tau));
    }
}
