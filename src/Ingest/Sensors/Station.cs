using System.Globalization;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sensors;

/// <summary>An accelerometer in the station list.</summary>
public sealed record Station(string Id, GeoPoint Place)
{
    /// <summary>The acceleration in gal (cm/s²) for one unit of the station's samples.</summary>
    public double GalPerUnit { get; init; } = 1;

    /// <summary>The vertical axis. If it is null, the axis that moves least is taken as vertical.</summary>
    public Axis? Vertical { get; init; }

    /// <summary>The sample rate of messages that give none.</summary>
    public double SamplesPerSecond { get; init; } = 31.25;

    /// <summary>The shear-wave speed of the top 30 m of ground, in m/s.</summary>
    public double Vs30 { get; init; } = 400;

    /// <summary>
    /// Turns off the clock correction. Set it for a station whose messages are always late, which looks like a slow clock.
    /// </summary>
    public bool TrustClock { get; init; }

    /// <summary>Returns the gal per unit, from a unit's name or from a number of gal per count.</summary>
    /// <exception cref="InvalidInputException">It is neither.</exception>
    public static double ParseUnit(string text) => text.ToLowerInvariant().Replace("²", "2").Replace("^", "").Replace("/s/s", "/s2") switch
    {
        "gal" or "cm/s2" => 1,
        "m/s2" => 100,
        "g" => 980.665,
        "mg" => 0.980665,
        _ when double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var gal)
            && gal is > 0 and < 1e6 => gal,
        _ => throw new InvalidInputException(
            $"the unit '{Excerpt.From(text)}' is not gal, m/s2, g, mg, or a number of gal per count"),
    };
}
