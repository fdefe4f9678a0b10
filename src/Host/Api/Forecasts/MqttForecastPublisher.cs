using System.Reactive;
using System.Reactive.Linq;
using System.Text.Json;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

/// <summary>
/// Keeps each region's summary retained on aftershock/forecasts/{region}: at once when its events or its model change, and each
/// minute as it decays. Only the latest matters, so a slow broker skips some.
/// </summary>
internal sealed class MqttForecastPublisher(IMqttLink mqtt, CurrentForecasts forecasts, ForecastViewFactory viewFactory, NodeRoles roles)
    : BackgroundService
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(1);

    private volatile Dictionary<string, RegionForecast> _published = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // After a new connection the broker may have lost what it retained.
        var connections = Observable.FromEvent(handler => mqtt.Connected += handler, handler => mqtt.Connected -= handler)
            .Do(_ => _published = []);
        return connections.Merge(forecasts.Updates.Select(_ => Unit.Default))
            .ForEachLatestAsync(_ => PublishChangedAsync(_published, stoppingToken), stoppingToken);
    }

    private static bool Differs(RegionForecast forecast, RegionForecast last) =>
        last.Events != forecast.Events || last.Model.Version != forecast.Model.Version || (forecast.Time - last.Time).Duration() >= MaxAge;

    private async Task PublishChangedAsync(Dictionary<string, RegionForecast> published, CancellationToken cancellation)
    {
        try
        {
            var outlook = forecasts.Latest;
            foreach (var forecast in outlook.Forecasts.Where(x => mqtt.IsConnected && roles.Owns(x.Grid.Region)))
            {
                var region = forecast.Grid.Region.Name;
                if (!published.TryGetValue(region, out var last) || Differs(forecast, last))
                {
                    var summary = JsonSerializer.Serialize(viewFactory.CreateSummary(forecast, outlook), JsonConventions.Options);
                    await mqtt.PublishAsync($"aftershock/forecasts/{region}", summary, retain: true, cancellation);
                    published[region] = forecast;
                }
            }
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // The connection logs its own failures, and the next forecast is seconds away.
        }
    }
}
