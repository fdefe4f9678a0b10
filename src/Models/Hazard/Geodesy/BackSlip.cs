using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>
/// The motion between earthquakes above a locked subduction zone, relative to the far upper plate: the locked part slips backwards at
/// the rate of convergence (Savage 1983). It is fully locked from 5 to 40 km, and converges square to the trench.
/// </summary>
internal sealed class BackSlip(Trenches trenches, double convergenceMmPerYear)
{
    /// <summary>Strain is averaged over this distance each way, which evens out the gaps between patches where the trench bends.</summary>
    public const double StepKm = 30;

    private const double TopKm = 5;
    private const double BottomKm = 40;
    private const double ReachKm = 900;

    private static readonly double BreadthKm = SlabProfile.DistanceKm(BottomKm);
    private static readonly double DipDegrees = double.RadiansToDegrees(Math.Atan2(BottomKm - TopKm, BreadthKm));

    /// <summary>The same patches serve all four points, so that none drops out between them.</summary>
    public StrainRate StrainAt(GeoPoint place)
    {
        var near = trenches.Near(place, ReachKm);
        return StrainRate.Of(point => VelocityAt(point, near), place, StepKm);
    }

    public Velocity VelocityAt(GeoPoint place, IEnumerable<TrenchSegment> segments)
    {
        Velocity sum = default;
        foreach (var segment in segments)
        {
            var (along, landward) = segment.Locate(place);
            var patch = new OkadaFault(BottomKm, DipDegrees, segment.LengthKm, double.Hypot(BreadthKm, BottomKm - TopKm));
            var (x, y, _) = patch.Displacement(along, BreadthKm - landward, 0, -convergenceMmPerYear, 0);
            sum += new Velocity((x * segment.SinStrike) - (y * segment.CosStrike), (x * segment.CosStrike) + (y * segment.SinStrike));
        }

        return sum;
    }
}
