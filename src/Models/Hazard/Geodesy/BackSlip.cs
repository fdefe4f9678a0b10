using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>
/// The back-slip model of the motion between earthquakes above a locked subduction zone, relative to the far upper plate.
/// </summary>
/// <remarks>
/// Savage (1983). The locked part slips backwards at the rate of convergence. Here it is fully locked from 5 to 40 km deep, and converges
/// at right angles to the trench.
/// </remarks>
internal sealed class BackSlip(Trenches trenches, double convergenceMmPerYear)
{
    /// <summary>Strain is averaged over this distance each way, which evens out the gaps between patches where the trench bends.</summary>
    public const double StepKm = 30;

    private const double TopKm = 5;
    private const double BottomKm = 40;
    private const double ReachKm = 900;

    private static readonly double BreadthKm = SlabProfile.DistanceKm(BottomKm);
    private static readonly double DipDegrees = double.RadiansToDegrees(Math.Atan2(BottomKm - TopKm, BreadthKm));

    /// <summary>
    /// Returns the strain rate. The same patches serve all four points of the differences, so that none drops out between them.
    /// </summary>
    public StrainRate StrainAt(GeoPoint place)
    {
        var near = trenches.Near(place, ReachKm);
        return StrainRate.FromVelocities(point => VelocityAt(point, near), place, StepKm);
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
