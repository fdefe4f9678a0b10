using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

/// <summary>For the whole region and horizon, at or above a magnitude.</summary>
internal sealed record MagnitudeView(double Magnitude, double Expected, double Probability)
{
    public static IReadOnlyList<MagnitudeView> From(RegionForecast forecast)
    {
        var threshold = forecast.Model.Range.MinMagnitude;
        var expected = forecast.Expected;
        var magnitudes = Enumerable.Range(-2, 11).Select(m => (double)m).Where(m => m > threshold).Prepend(threshold);
        return [.. magnitudes.Select(m => new MagnitudeView(
            m,
            (expected * forecast.ShareAbove(m)).ToSignificant(6),
            forecast.ChanceOf(m).ToSignificant(6)))];
    }
}
