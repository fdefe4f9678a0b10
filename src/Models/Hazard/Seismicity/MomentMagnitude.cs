namespace Aftershock.Models.Hazard;

/// <summary>Converts magnitudes to moment magnitude, Mw, and that to seismic moment.</summary>
public static class MomentMagnitude
{
    /// <summary>Body-wave and surface-wave magnitudes are converted. Any other, or one without a type, is taken for Mw.</summary>
    public static double From(double magnitude, string? type, MagnitudeConversion conversion) => (Scale(type), conversion) switch
    {
        ("mb", MagnitudeConversion.Weatherill) => (1.159 * magnitude) - 0.659,
        ("ms", MagnitudeConversion.Weatherill) => magnitude <= 6.47 ? (0.723 * magnitude) + 1.798 : (1.005 * magnitude) - 0.026,
        ("mb", MagnitudeConversion.Scordilis) => (0.85 * magnitude) + 1.03,
        ("ms", MagnitudeConversion.Scordilis) => magnitude <= 6.1 ? (0.67 * magnitude) + 2.07 : (0.99 * magnitude) + 0.08,
        _ => magnitude,
    };

    public static double MomentNm(double magnitude) => Math.Pow(10, (1.5 * magnitude) + 9.05);

    // mb_Lg is a regional scale, not the teleseismic mb.
    private static string? Scale(string? type) => type?.ToLowerInvariant() switch
    {
        "mb" => "mb",
        "ms" or "ms_20" or "ms20" or "msz" => "ms",
        _ => null,
    };
}
