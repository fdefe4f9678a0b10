using System.Collections.Concurrent;
using System.Data.Common;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Nodes;

/// <summary>Takes up and lays down this node's duties when told to, in a shared store.</summary>
internal sealed partial class RoleManager(IReadOnlyList<SingletonRole> duties, RoleLeaseRepository repository, Action<Exception> broken, ILogger logger)
{
    private readonly ConcurrentDictionary<string, IHostedService[]> _running = [];

    public IReadOnlyList<SingletonRole> Duties => duties;

    public string Node => repository.Node;

    /// <summary>The node that last took each duty.</summary>
    public IReadOnlyDictionary<string, string> Holders { get; private set; } = new Dictionary<string, string>();

    /// <summary>Does nothing if it is held already, or if the store cannot be reached: the caller asks again.</summary>
    public async Task TakeAsync(string name)
    {
        if (_running.ContainsKey(name) || duties.FirstOrDefault(x => x.Name == name) is not { } duty)
        {
            return;
        }

        try
        {
            await Task.Run(() => repository.Take(name));
        }
        catch (DbException)
        {
            return;
        }

        LogTaken(logger, name);
        foreach (var service in _running[name] = [.. duty.Services().OfType<IHostedService>()])
        {
            await service.StartAsync(CancellationToken.None);
        }
    }

    public async Task LeaveAsync(string name)
    {
        if (_running.TryRemove(name, out var services))
        {
            foreach (var service in services.Reverse())
            {
                await service.StopAsync(CancellationToken.None);
                (service as IDisposable)?.Dispose();
            }

            await Task.Run(() => repository.Release(name));
        }
    }

    public Task LeaveAllAsync() => Task.WhenAll(_running.Keys.Select(LeaveAsync));

    /// <summary>Shares the health of this node's sources, and takes that of the others'. A duty that has died stops the node.</summary>
    public void Report()
    {
        var rows = repository.Report(name => duties.First(x => x.Name == name).Sources.Select(source => source.Status));
        Holders = rows.Where(row => row.Node is not null && duties.Any(x => x.Name == row.Name)).ToDictionary(x => x.Name, x => x.Node!);
        foreach (var status in rows.Where(row => !repository.Holds(row.Name)).SelectMany(row => row.Sources))
        {
            duties.SelectMany(duty => duty.Sources).FirstOrDefault(source => source.Status.Name == status.Name)?.Adopt(status);
        }

        var services = _running.Values.SelectMany(x => x).OfType<BackgroundService>();
        if (services.Select(x => x.ExecuteTask?.Exception).FirstOrDefault(error => error is not null) is { } failure)
        {
            broken(failure.GetBaseException());
        }
    }

    [LoggerMessage(LogLevel.Information, "This node now has the duty {Duty}")]
    private static partial void LogTaken(ILogger logger, string duty);
}
