using System.Data.Common;
using System.Reactive.Subjects;
using Aftershock.Alerting.Channels;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Health;
using Aftershock.Host.Hosting;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Catalogs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>
/// One life of the monitor, put together from the run command's registrations. Its hosted services are not started. The simulation calls
/// their steps instead, all on one thread, so that a seed always gives the same episode and no step needs to be waited for.
/// </summary>
internal sealed class SimulatedMonitor : IDisposable
{
    private readonly Queue<PipelineInput> _inputs = [];
    private readonly Subject<IReadOnlyList<PipelineInput>> _batches = new();
    private readonly Dictionary<object, Task> _runningWork = [];
    private readonly Database _database;
    private readonly ServiceProvider _services;
    private readonly List<PollingSource> _sources;
    private readonly List<Courier> _couriers;
    private readonly Random _random;
    private int? _writesUntilDeath;

    public SimulatedMonitor(MonitorSettings settings, HttpClient http, TimeProvider clock, Random random)
    {
        _random = random;
        _database = Database.Open(settings.DataFolder);
        _database.BeforeWrite = _ => CountWrite();
        _services = new ServiceCollection()
            .AddLogging()
            .AddPipeline(settings, _database, clock)
            .AddLiveMonitor(settings, _database)
            .AddKeyedSingleton(ServiceKeys.Downloads, http)
            .AddKeyedSingleton(ServiceKeys.Deliveries, http)
            .AddSingleton(provider => provider.CreateChannelDependencies(() => InMemoryNetwork.Address("monitor"), mqtt: null))
            .BuildServiceProvider();
        var roles = _services.GetServices<SingletonRole>().Where(role => role.Sources.Count > 0 && role.Name != "source-mqtt");
        _sources = [.. roles.SelectMany(role => role.CreateServices()).Cast<PollingSource>()];
        _couriers = [.. Get<AlertService>().Policy.Channels.All.Select(x => new Courier(x, Get<IOutbox>(), clock, NullLogger.Instance))];
        Get<MonitorPipeline>().Start(Enqueue, error => throw new InvalidOperationException("the pipeline has failed", error));
    }

    public bool IsDead => _writesUntilDeath < 0;

    public bool IsDiskFull { get; private set; }

    public List<CatalogEvent> ReadCatalog() =>
        Get<CatalogRepository>().GetPage(new EventQuery(new TimeWindow(default, Scenario.End), null, true, null, int.MaxValue)).Events;

    /// <summary>From then on nothing more reaches the store, which is all that a killed process leaves behind.</summary>
    public void DieAfterWrites(int count) => _writesUntilDeath = count;

    /// <summary>Triggers fail the changes and leave the reads alone, as a full disk does. They end with the connection.</summary>
    public void SetDiskFull(bool isFull)
    {
        IsDiskFull = isFull;
        _database.Execute(sql =>
        {
            var tables = sql.Query("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'", x => x.GetString(0));
            foreach (var (table, change) in tables.SelectMany(table => new[] { (table, "INSERT"), (table, "UPDATE") }))
            {
                sql.Execute(isFull
                    ? $"CREATE TEMP TRIGGER full_{table}_{change} BEFORE {change} ON {table} BEGIN SELECT RAISE(ABORT, 'disk full'); END"
                    : $"DROP TRIGGER full_{table}_{change}");
            }
        });
    }

    /// <summary>A source that still waits for an answer goes on with that.</summary>
    public void Poll()
    {
        foreach (var source in _sources)
        {
            StartUnlessRunning(source, () => source.StepAsync(CancellationToken.None));
        }
    }

    /// <summary>Forecasts, decides and delivers. The inputs come in batches of any size, as they do to the forecasting thread.</summary>
    public void DecideAndDeliver()
    {
        IgnoreStoreFailure(() => Get<CatalogWriter>().Harmonize(CancellationToken.None));
        Get<PipelineInputs>().Post(new ClockTick());
        while (_inputs.Count > 0)
        {
            _batches.OnNext([.. Enumerable.Range(0, _random.Next(_inputs.Count) + 1).Select(_ => _inputs.Dequeue())]);
        }

        IgnoreStoreFailure(Get<HealthNotifier>().Check);
        foreach (var courier in _couriers)
        {
            StartUnlessRunning(courier, () => DeliverAllAsync(courier));
        }
    }

    public void Dispose()
    {
        _services.Dispose();
        _batches.Dispose();
        _database.Dispose();
    }

    private static async Task DeliverAllAsync(Courier courier)
    {
        while (await courier.DeliverNextAsync(CancellationToken.None))
        {
        }
    }

    /// <summary>The hosted services that run these steps do the same.</summary>
    private static void IgnoreStoreFailure(Action step)
    {
        try
        {
            step();
        }
        catch (DbException)
        {
            // The next round tries again.
        }
    }

    private T Get<T>() => _services.GetRequiredService<T>();

    /// <summary>Work that failed is simply started again, as the polling loops and the couriers do.</summary>
    private void StartUnlessRunning(object worker, Func<Task> start)
    {
        if (_runningWork.GetValueOrDefault(worker) is not { IsCompleted: false })
        {
            _runningWork[worker] = start();
        }
    }

    private IObservable<IReadOnlyList<PipelineInput>> Enqueue(IObservable<PipelineInput> inputs)
    {
        inputs.Subscribe(_inputs.Enqueue);
        return _batches;
    }

    private void CountWrite()
    {
        _writesUntilDeath--;
        if (IsDead)
        {
            throw new KilledException();
        }
    }

    private sealed class KilledException() : DbException("the monitor has been killed");
}
