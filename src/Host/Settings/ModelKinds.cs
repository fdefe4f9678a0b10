using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Settings;

internal static class ModelKinds
{
    /// <summary>The Poisson model is only a yardstick.</summary>
    public static ModelKind ParseForForecast(string text) => text.ToUpperInvariant() switch
    {
        "CLASSIC" => ModelKind.Classic,
        "OPERATIONAL" => ModelKind.Operational,
        _ => throw new InvalidInputException($"'{text}' is not one of classic, operational"),
    };
}
