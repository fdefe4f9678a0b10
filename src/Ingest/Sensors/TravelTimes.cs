namespace Aftershock.Ingest.Sensors;

/// <summary>Seconds from an origin to the waves' arrivals, in an average continental crust over the mantle.</summary>
/// <param name="FirstP">The quicker of the direct wave and the one along the top of the mantle.</param>
/// <param name="CrustalP">The direct one. Far off it is the stronger, and may be the first that a noisy sensor notices.</param>
/// <param name="S">The direct shear wave, which brings the peak motion.</param>
internal readonly record struct TravelTimes(double FirstP, double CrustalP, double S)
{
    public const double CrustVsKmPerSecond = CrustVpKmPerSecond / 1.73;

    // In km/s, and km.
    private const double CrustVpKmPerSecond = 6.1;
    private const double MantleVpKmPerSecond = 8.0;
    private const double MohoKm = 35;

    private static readonly double VerticalSlowness = Math.Sqrt((1 / (CrustVpKmPerSecond * CrustVpKmPerSecond)) - (1 / (MantleVpKmPerSecond * MantleVpKmPerSecond)));

    public static TravelTimes Compute(double distanceKm, double depthKm)
    {
        // From under the crust the ray is taken as straight, at the mean slowness along it.
        var crustShare = Math.Min(1, MohoKm / depthKm);
        var direct = Math.Sqrt((distanceKm * distanceKm) + (depthKm * depthKm)) * ((crustShare / CrustVpKmPerSecond) + ((1 - crustShare) / MantleVpKmPerSecond));
        var head = depthKm <= MohoKm ? (distanceKm / MantleVpKmPerSecond) + (((2 * MohoKm) - depthKm) * VerticalSlowness) : direct;
        return new TravelTimes(distanceKm > 2 * MohoKm ? Math.Min(direct, head) : direct, direct, direct * CrustVpKmPerSecond / CrustVsKmPerSecond);
    }
}
