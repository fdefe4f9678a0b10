using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Text.Json;
using Aftershock.Alerting;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Host.Common;
using Aftershock.Host.Hosting;
using Aftershock.Ingest.Association;
using Aftershock.Models;

namespace Aftershock.Host.Api;

/// <summary>Server-sent events.</summary>
internal static class StreamRoutes
{
    // A download of history is no news, event by event.
    private const int MostEventsPerUpdate = 100;

    private static readonly TimeSpan StatusPeriod = TimeSpan.FromSeconds(5);

    public static void MapStream(this IEndpointRouteBuilder api, IMonitor monitor, ServerSentEventBroadcaster feed, CancellationToken stopping)
    {
        var pipeline = monitor.Pipeline;
        var wiring = new CompositeDisposable(
            pipeline.Outlooks.StartWith(pipeline.Latest).Subscribe(outlook => feed.Set("forecast", () => Json(Summary(outlook)))),
            TimeProvider.System.Every(StatusPeriod).StartWith(default(DateTimeOffset)).Subscribe(_ => SetStatus()),
            pipeline.Catalog.Updates.Where(x => x.Changes.Count <= MostEventsPerUpdate).SelectMany(x => x.Changes).Subscribe(Tell),
            pipeline.Alerts.All.Subscribe(message =>
                feed.Tell(message switch { AlertMessage => "alert", Notice => "notice", _ => "system" }, message.ToJson)));
        stopping.Register(wiring.Dispose);
        api.MapGet("/stream", async (HttpContext http, string? lastEventId) =>
            {
                http.Response.ContentType = "text/event-stream";
                http.Response.Headers.CacheControl = "no-cache,no-store";
                http.Response.Headers["X-Accel-Buffering"] = "no";
                using var over = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
                var lastId = http.Request.Headers["Last-Event-ID"].FirstOrDefault() ?? lastEventId;
                await feed.FollowAsync(http.Response.BodyWriter, lastId, over.Token);
                if (!stopping.IsCancellationRequested)
                {
                    http.Abort();
                }
            })
            .WithMetadata(new Endless())
            .Produces<string>(contentType: "text/event-stream")
            .WithSummary("Server-sent events: alert, notice, system, earthquake, earthquake-deleted, forecast, status, ready and reset");

        void SetStatus() => feed.Set("status", () => Json(StatusView.Of(monitor)));

        void Tell(EventChange change) => feed.Tell(
            change.After is null ? "earthquake-deleted" : "earthquake",
            () => change.After is { } after ? Json(EventFeature.Of(after, pipeline)) : Json(new { id = $"{change.Before?.Id}" }));
    }

    private static string Json<T>(T data) => JsonSerializer.Serialize(data, JsonConventions.Options);

    private static object Summary(Outlook outlook) => new
    {
        time = outlook.Time,
        catalogRevision = outlook.CatalogRevision,
        stale = outlook.Stale,
        regions = outlook.Forecasts.Select(x =>
            new { name = x.Grid.Region.Name, modelVersion = x.Model.Version, expected = x.Expected.ToSignificant(6) }),
    };

    /// <summary>Marks a route whose reply has no end.</summary>
    internal sealed class Endless;
}
