using Aftershock.Host.Forecasting;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Aftershock.Host.Api;

internal sealed class HealthRoutes(HealthCheckService healthChecks, StatusProvider status, CurrentForecasts forecasts) : IRoutes
{
    // MapHealthChecks would leave these routes out of the OpenAPI document.
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/healthz", () => "alive").WithSummary("200 while the process is alive");
        routes.MapGet("/readyz", GetReadinessAsync).WithSummary("200 while forecasting, listening and storing, else 503");
        routes.MapGet("/metrics", () => Results.Stream(WriteMetricsAsync, "text/plain; version=0.0.4"))
            .WithSummary("Metrics for Prometheus");
        routes.MapGet("/api/v1/status", () => status.GetStatus())
            .WithSummary("Sources and their freshness, models, and deliveries that wait");
    }

    /// <summary>Forecasting needs no check, since the server starts only after every region has a forecast.</summary>
    private async Task<IResult> GetReadinessAsync(CancellationToken requestAborted)
    {
        var report = await healthChecks.CheckHealthAsync(requestAborted);
        return report.Status == HealthStatus.Healthy
            ? Results.Text("ready")
            : Results.Text(report.Entries.Values.First(entry => entry.Status != HealthStatus.Healthy).Description, statusCode: 503);
    }

    private Task WriteMetricsAsync(Stream body) =>
        PrometheusMetrics.Create(status.GetStatus(), forecasts.Latest).CollectAndExportAsTextAsync(body);
}
