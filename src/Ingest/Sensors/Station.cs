using System.Globalization;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sensors;

public enum Axis
{
    X,
    Y,
    Z,
}

/// <summary>An accelerometer, as the station list has it.</summary>
public sealed record Station(string Id, GeoPoint Place)
{
    /// <summary>What one of its numbers is in gal, which is cm/s².</summary>
    public double GalPerUnit { get; init; } = 1;

    /// <summary>If it is not known, the axis that moves least is taken for it.</summary>
    public Axis? Vertical { get; init; }

    /// <summary>For messages that do not say.</summary>
    public double SamplesPerSecond { get; init; } = 31.25;

    /// <summary>The shear-wave speed of the top 30 m of ground, in m/s.</summary>
    public double Vs30 { get; init; } = 400;

    /// <summary>Set for one whose messages are always late, which looks just like a slow clock.</summary>
    public bool TrustClock { get; init; }

    /// <summary>A unit's name, or the gal that one count stands for.</summary>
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
