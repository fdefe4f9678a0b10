using System.Reactive.Linq;

namespace Aftershock.Host.Api;

/// <summary>Server-sent events.</summary>
internal sealed class StreamRoutes(ServerSentEventBroadcaster broadcaster, IHostApplicationLifetime lifetime) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        var stopping = lifetime.ApplicationStopping;
        routes.MapGet("/stream", async (HttpContext http, string? lastEventId) =>
            {
                http.Response.ContentType = "text/event-stream";
                http.Response.Headers.CacheControl = "no-cache,no-store";
                http.Response.Headers["X-Accel-Buffering"] = "no";
                using var ended = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
                var lastId = http.Request.Headers["Last-Event-ID"].FirstOrDefault() ?? lastEventId;
                await broadcaster.StreamToAsync(http.Response.BodyWriter, lastId, ended.Token);
                if (!stopping.IsCancellationRequested)
                {
                    http.Abort();
                }
            })
            .WithMetadata(new EndlessResponse())
            .Produces<string>(contentType: "text/event-stream")
            .WithSummary("Server-sent events: alert, notice, system, earthquake, earthquake-deleted, forecast, status, ready and reset");
    }

    /// <summary>Marks a route whose reply has no end.</summary>
    internal sealed class EndlessResponse;
}
