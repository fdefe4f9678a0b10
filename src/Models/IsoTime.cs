using System.Globalization;

namespace Aftershock.Models;

public static class IsoTime
{
    /// <summary>ISO 8601 in UTC, to the millisecond: the one way that times are written.</summary>
    public static string ToIso(this DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
}
