using System.Reactive.Linq;
using System.Text.Json;
using System.Threading.Channels;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

/// <summary>
/// Keeps each region's summary retained on aftershock/forecasts/{region}: at once when its events or its model change, and each
/// minute as it decays. Only the latest matters, so a slow broker skips some.
/// </summary>
internal sealed class MqttForecastPublisher(MonitorPipeline pipeline, IMqttLink mqtt) : BackgroundService
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    private readonly Channel<bool> _news =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private volatile Dictionary<string, RegionForecast> _published = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var reconnections = Observable.FromEvent(handler => mqtt.Connected += handler, handler => mqtt.Connected -= handler)
            .Do(_ => _published = [])
            .Select(_ => true);
        using var subscription = pipeline.Outlooks.Select(_ => true)
            .Merge(reconnections)
            .StartWith(true)
            .Subscribe(x => _news.Writer.TryWrite(x));
        await foreach (var _ in _news.Reader.ReadAllAsync(stoppingToken))
        {
            try
            {
                await PublishAsync(_published, stoppingToken);
            }
            catch (Exception) when (!stoppingToken.IsCancellationRequested)
            {
                // The link reports its own failures, and the next forecast is seconds away.
            }
        }
    }

    private async Task PublishAsync(Dictionary<string, RegionForecast> published, CancellationToken cancellation)
    {
        var outlook = pipeline.Latest;
        foreach (var forecast in outlook.Forecasts.Where(x => mqtt.IsConnected && pipeline.Holds(SingletonRole.Of(x.Grid.Region))))
        {
            var region = forecast.Grid.Region.Name;
            if (!published.TryGetValue(region, out var last)
                || last.Events != forecast.Events
                || last.Model.Version != forecast.Model.Version
                || (forecast.Time - last.Time).Duration() >= LongestSilence)
            {
                var summary = JsonSerializer.Serialize(ForecastView.Summary(forecast, outlook, pipeline), JsonConventions.Options);
                await mqtt.PublishAsync($"aftershock/forecasts/{region}", summary, retain: true, cancellation);
                published[region] = forecast;
            }
        }
    }
}
