using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Aftershock.Host.Health;

internal sealed class BrokerHealthCheck(IMqttLink mqtt) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(mqtt.IsConnected ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("not connected to the broker"));
}
