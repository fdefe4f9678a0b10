namespace Aftershock.Ingest.Sensors;

/// <summary>Sensors count in seconds since 1970, and so does the detector.</summary>
internal static class UnixTime
{
    public static double ToUnixSeconds(this DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;

    public static DateTimeOffset FromSeconds(double seconds) => DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(1000 * seconds));
}
