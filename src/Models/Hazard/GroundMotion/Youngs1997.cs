namespace Aftershock.Models.Hazard;

/// <summary>Peak ground acceleration of subduction earthquakes. A crustal source counts as an interface one.</summary>
/// <remarks>
/// Youngs, Chiou, Silva and Humphrey (1997), SRL 68, 58-73, doi:10.1785/gssrl.68.1.58: table 2, for the geometric mean of the horizontal
/// components. C1 and C2 are zero for PGA. The numbers without a symbol are the same for every period.
/// </remarks>
internal sealed class Youngs1997 : IGroundMotionModel
{
    private const double C3Rock = -2.552;
    private const double C3Soil = -2.329;
    private const double C4 = 1.45;
    private const double C5 = -0.1;

    public string Name => "youngs-1997";

    public string Citation => "Youngs, Chiou, Silva and Humphrey (1997), SRL 68, 58-73";

    public string Range => "interface and slab, M5 and above, 10 to 500 km";

    public Motion Predict(Scenario scenario)
    {
        var m = scenario.Magnitude;
        var r = scenario.DistanceKm;
        var h = scenario.DepthKm;
        var zT = scenario.Type == SourceType.Slab ? 1 : 0;
        var lnMedianG = scenario.Vs30 >= 760
            ? 0.2418 + (1.414 * m) + (C3Rock * Math.Log(r + (1.7818 * Math.Exp(0.554 * m)))) + (0.00607 * h) + (0.3846 * zT)
            : -0.6687 + (1.438 * m) + (C3Soil * Math.Log(r + (1.097 * Math.Exp(0.617 * m)))) + (0.00648 * h) + (0.3643 * zT);
        return new Motion(lnMedianG, C4 + (C5 * Math.Min(m, 8)));
    }
}
