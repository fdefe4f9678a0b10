using Aftershock.Host.Forecasting;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Api;

/// <summary>Gives routes the latest shaking forecast, or the reply that says why there is none.</summary>
internal sealed class ShakingForecastReader(ShakingForecastService? service = null)
{
    /// <summary>Null if shaking is switched off, and until the first forecast is ready.</summary>
    public ShakingUpdate? Latest => service?.Latest;

    public IResult WhenReady(Func<ShakingForecast, IResult> reply) => Latest?.Forecast is { } forecast
        ? reply(forecast)
        : Results.Problem(service is null ? "shaking.enabled is false" : "the first shaking forecast is under way", statusCode: 503);
}
