using Aftershock.Alerting.Messages;
using Aftershock.Host.Monitoring;

namespace Aftershock.Host.Api;

internal sealed record AlertList(IReadOnlyList<AlertMessage> Alerts);

internal sealed record MessageList(IReadOnlyList<AlertMessage> Messages);

internal static class AlertRoutes
{
    public static void MapAlerts(this IEndpointRouteBuilder api, Pipeline pipeline)
    {
        api.MapGet("/alerts", () => new AlertList(
                [.. pipeline.Alerts.Open.Select(alert => alert.Message)
                    .OrderByDescending(x => x.Level)
                    .ThenBy(x => x.AlertId, StringComparer.Ordinal)]))
            .WithSummary("The latest message of each open alert, the highest level first");
        api.MapGet("/messages", (string? alertId, int limit = 100) =>
                new MessageList(pipeline.Outbox.Messages(alertId, (int)Query.InRange("limit", limit, 1, 1000))))
            .WithSummary("Alert messages, newest first, those of ended alerts included");
    }
}
