using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Host.Api;

/// <summary>Checks query parameters. What it throws becomes a 400 with the reason.</summary>
internal static class QueryValidation
{
    public static DateTimeOffset? Time(string name, string? text)
    {
        try
        {
            // A plus sign that was not escaped arrives as a space.
            var restored = text is [.., _, ' ', _, _, ':', _, _] && text.Length > 20 ? $"{text[..^6]}+{text[^5..]}" : text;
            return string.IsNullOrEmpty(restored) ? null : new TimeText(TimeZoneInfo.Utc).Parse(restored);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{name}: {error.Message}", error);
        }
    }

    public static GeoPoint Place(double latitude, double longitude) =>
        new(InRange("lat", latitude, -90, 90), GeoPoint.WrapLongitude(InRange("lon", longitude, -360, 360)));

    public static double InRange(string name, double value, double min, double max) => value >= min && value <= max
        ? value
        : throw new InvalidInputException(Invariant($"{name} is {value}, outside {min} to {max}"));
}
