using System.Net.ServerSentEvents;
using System.Reactive.Linq;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Threading.Channels;
using Aftershock.Alerting;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Host.Monitoring;
using Aftershock.Models;

namespace Aftershock.Host.Api;

/// <summary>Server-sent events. Each is written once, whatever the number of viewers, and a viewer that falls behind is dropped.</summary>
internal static class StreamRoutes
{
    private const int MostQueuedPerViewer = 512;

    // A download of history is no news, event by event.
    private const int MostEventsPerUpdate = 100;

    public static void MapStream(this IEndpointRouteBuilder api, Pipeline pipeline, CancellationToken stopping)
    {
        var earthquakes = pipeline.Catalog.Updates
            .Where(update => update.Changes.Count <= MostEventsPerUpdate)
            .SelectMany(update => update.Changes)
            .Select(change => change.After is { } after
                ? Item("earthquake", EventFeature.Of(after, pipeline))
                : Item("earthquake-deleted", new { id = $"{change.Before?.Id}" }));
        var messages = pipeline.Alerts.All
            .Select(message => new SseItem<string>(
                message.ToJson(), message switch { AlertMessage => "alert", Notice => "notice", _ => "system" }));
        var news = Observable
            .Merge(earthquakes, messages, pipeline.Outlooks.Select(ForecastItem))
            .Publish()
            .RefCount();
        api.MapGet("/stream", (CancellationToken gone) => TypedResults.ServerSentEvents(Follow(news, pipeline, stopping, gone)))
            .WithSummary("Server-sent events: alert, notice, system, earthquake, earthquake-deleted and forecast");
    }

    private static SseItem<string> Item<T>(string type, T data) => new(JsonSerializer.Serialize(data, JsonConventions.Options), type);

    private static SseItem<string> ForecastItem(Outlook outlook) => Item("forecast", new
    {
        time = outlook.Time,
        catalogRevision = outlook.CatalogRevision,
        stale = outlook.Stale,
        regions = outlook.Forecasts.Select(x =>
            new { name = x.Grid.Region.Name, modelVersion = x.Model.Version, expected = x.Expected.ToSignificant(6) }),
    });

    private static async IAsyncEnumerable<SseItem<string>> Follow(
        IObservable<SseItem<string>> news, Pipeline pipeline, CancellationToken stopping, [EnumeratorCancellation] CancellationToken gone)
    {
        var queue = Channel.CreateBounded<SseItem<string>>(MostQueuedPerViewer);
        using var shutdown = stopping.Register(() => queue.Writer.TryComplete());
        using var subscription = news.Subscribe(item => _ = queue.Writer.TryWrite(item) || queue.Writer.TryComplete());
        yield return ForecastItem(pipeline.Latest) with { ReconnectionInterval = TimeSpan.FromSeconds(1) };
        await foreach (var item in queue.Reader.ReadAllAsync(gone))
        {
            yield return item;
        }
    }
}
