namespace Aftershock.Models.Hazard;

/// <summary>Takes a crustal source for an interface one.</summary>
internal sealed class Youngs1997 : IGroundMotionModel
{
    public string Name => "youngs-1997";

    public string Citation => "Youngs, Chiou, Silva and Humphrey (1997), SRL 68, 58-73";

    public string Range => "interface and slab, M5 and above, 10 to 500 km";

    public Motion Predict(Scenario scenario)
    {
        var m = scenario.Magnitude;
        var r = scenario.DistanceKm;
        var h = scenario.DepthKm;
        var slab = scenario.Type == SourceType.Slab ? 1 : 0;
        var median = scenario.Vs30 >= 760
            ? 0.2418 + (1.414 * m) - (2.552 * Math.Log(r + (1.7818 * Math.Exp(0.554 * m)))) + (0.00607 * h) + (0.3846 * slab)
            : -0.6687 + (1.438 * m) - (2.329 * Math.Log(r + (1.097 * Math.Exp(0.617 * m)))) + (0.00648 * h) + (0.3643 * slab);
        return new Motion(median, 1.45 - (0.1 * Math.Min(m, 8)));
    }
}
