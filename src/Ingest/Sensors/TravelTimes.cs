namespace Aftershock.Ingest.Sensors;

/// <summary>Travel times in seconds, in a model of an average continental crust over the mantle.</summary>
/// <param name="FirstP">The first P arrival: the direct wave (Pg), or the head wave along the top of the mantle (Pn).</param>
/// <param name="CrustalP">The direct P wave. Far away it is the stronger one, and may be the first that a noisy sensor picks.</param>
/// <param name="S">The direct S wave, which brings the peak motion.</param>
internal readonly record struct TravelTimes(double FirstP, double CrustalP, double S)
{
    public const double CrustVs = CrustVp / 1.73;

    // Velocities are in km/s.
    private const double CrustVp = 6.1;
    private const double MantleVp = 8.0;
    private const double MohoKm = 35;

    private static readonly double VerticalSlowness = Math.Sqrt((1 / (CrustVp * CrustVp)) - (1 / (MantleVp * MantleVp)));

    public static TravelTimes Compute(double distanceKm, double depthKm)
    {
        // A ray from under the crust is taken as straight, at the mean slowness along it.
        var crustShare = Math.Min(1, MohoKm / depthKm);
        var direct = Math.Sqrt((distanceKm * distanceKm) + (depthKm * depthKm)) * ((crustShare / CrustVp) + ((1 - crustShare) / MantleVp));
        var head = depthKm <= MohoKm ? (distanceKm / MantleVp) + (((2 * MohoKm) - depthKm) * VerticalSlowness) : direct;
        return new TravelTimes(distanceKm > 2 * MohoKm ? Math.Min(direct, head) : direct, direct, direct * CrustVp / CrustVs);
    }
}
