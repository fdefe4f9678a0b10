using Aftershock.Host.Storage;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Aftershock.Host.Health;

internal sealed class StoreHealthCheck(Database store) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(StoreStatus.From(store).Error is { } error
            ? HealthCheckResult.Unhealthy($"the store fails: {error}", store.LastFailure)
            : HealthCheckResult.Healthy());
}
