namespace Aftershock.Ingest.Sensors;

/// <summary>Seconds from an origin to the waves' arrivals, in an average continental crust over the mantle.</summary>
/// <param name="FirstP">The quicker of the direct wave and the one along the top of the mantle.</param>
/// <param name="CrustalP">The direct one. Far off it is the stronger, and may be the first that a noisy sensor notices.</param>
/// <param name="S">The direct shear wave, which brings the peak motion.</param>
internal readonly record struct TravelTimes(double FirstP, double CrustalP, double S)
{
    public const double CrustS = CrustP / 1.73;

    // In km/s, and km.
    private const double CrustP = 6.1;
    private const double MantleP = 8.0;
    private const double MohoKm = 35;

    private static readonly double VerticalSlowness = Math.Sqrt((1 / (CrustP * CrustP)) - (1 / (MantleP * MantleP)));

    public static TravelTimes Of(double distanceKm, double depthKm)
    {
        // From under the crust the ray is taken as straight, at the mean slowness along it.
        var crustShare = Math.Min(1, MohoKm / depthKm);
        var direct = Math.Sqrt((distanceKm * distanceKm) + (depthKm * depthKm)) * ((crustShare / CrustP) + ((1 - crustShare) / MantleP));
        var head = depthKm <= MohoKm ? (distanceKm / MantleP) + (((2 * MohoKm) - depthKm) * VerticalSlowness) : direct;
        return new TravelTimes(distanceKm > 2 * MohoKm ? Math.Min(direct, head) : direct, direct, direct * CrustP / CrustS);
    }
}
