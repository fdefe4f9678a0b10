namespace Aftershock.Models.Hazard;

internal sealed class Zhao2006 : IGroundMotionModel
{
    public string Name => "zhao-2006";

    public string Citation => "Zhao et al. (2006), BSSA 96, 898-913";

    public string Range => "crustal, interface and slab; USGS uses it from M5 to 9.5, and for slabs to M7.8";

    public Motion Predict(Scenario scenario)
    {
        // The slab term is singular at the source.
        var m = scenario.Magnitude;
        var x = scenario is { Type: SourceType.Slab, DistanceKm: 0 } ? 0.1 : scenario.DistanceKm;
        var site = scenario.Vs30 switch
        {
            > 1100 => 0.293,
            > 600 => 1.111,
            > 300 => 1.344,
            > 200 => 1.355,
            _ => 1.420,
        };
        var (source, betweenEvents) = scenario.Type switch
        {
            SourceType.Crustal => (scenario.IsReverse ? 0.251 : 0, 0.303),
            SourceType.Interface => (0, 0.308),
            _ => (2.607 - (0.528 * Math.Log(x)) + (0.1392 * (m - 6.5)) + (0.1584 * (m - 6.5) * (m - 6.5)) - 0.0529, 0.321),
        };
        var depth = 0.01412 * Math.Clamp(scenario.DepthKm - 15, 0, 110);
        var lnGal = (1.101 * m) - (0.00564 * x) - Math.Log(x + (0.0055 * Math.Exp(1.080 * m))) + depth + site + source;
        return new Motion(lnGal - Math.Log(Motion.GalPerG), double.Hypot(0.604, betweenEvents));
    }
}
