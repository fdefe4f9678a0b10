using System.Collections.Concurrent;
using System.Data.Common;
using System.Reactive.Linq;
using Aftershock.Host.Common;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Nodes;

/// <summary>Starts and stops the services of this node's roles. In a shared store it holds a lease for each.</summary>
internal sealed partial class RoleManager(
    IEnumerable<SingletonRole> roles, FatalErrorHandler fatalErrors, ILogger<RoleManager> logger, RoleLeaseRepository? leases = null)
{
    private readonly ConcurrentDictionary<string, IHostedService[]> _running = [];

    public IEnumerable<string> RoleNames => roles.Select(role => role.Name);

    /// <summary>Does nothing if the role is held already, or if the store cannot be reached: the caller asks again.</summary>
    public async Task AcquireAsync(string name)
    {
        if (_running.ContainsKey(name) || roles.FirstOrDefault(x => x.Name == name) is not { } role)
        {
            return;
        }

        if (leases is not null)
        {
            try
            {
                await Task.Run(() => leases.Acquire(name));
            }
            catch (DbException)
            {
                return;
            }

            LogAcquired(logger, name);
        }

        IHostedService[] services = [.. role.CreateServices()];
        _running[name] = services;
        foreach (var service in services)
        {
            await service.StartAsync(CancellationToken.None);
            fatalErrors.Watch(service, wasStopped: () => _running.GetValueOrDefault(name) != services);
        }
    }

    /// <param name="name">The role.</param>
    /// <param name="cancellation">Ends the wait for its services to stop.</param>
    public async Task ReleaseAsync(string name, CancellationToken cancellation)
    {
        if (!_running.TryRemove(name, out var services))
        {
            return;
        }

        foreach (var service in services.Reverse())
        {
            await service.StopAsync(cancellation);
            (service as IDisposable)?.Dispose();
        }

        if (leases is not null)
        {
            await Task.Run(() => leases.Release(name), CancellationToken.None);
        }
    }

    public Task ReleaseAllAsync(CancellationToken cancellation) =>
        Task.WhenAll(_running.Keys.Select(name => ReleaseAsync(name, cancellation)));

    [LoggerMessage(LogLevel.Information, "This node now has the duty {Duty}")]
    private static partial void LogAcquired(ILogger logger, string duty);
}
