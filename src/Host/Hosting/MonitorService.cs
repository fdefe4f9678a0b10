using System.Data.Common;
using System.Reactive.Disposables;
using System.Reactive.Subjects;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Alerts;
using Aftershock.Host.Api;
using Aftershock.Host.Common;
using Aftershock.Host.Exercises;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Health;
using Aftershock.Host.Layers;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models;

namespace Aftershock.Host.Hosting;

/// <summary>Puts the pipeline, its sources, its channels and the web server together, and runs them as one host.</summary>
internal sealed partial class MonitorService : IMonitor, IAsyncDisposable
{
    private const int QueuedStimuli = 10_000;

    // Begun before all else, so that it has a core while the layers and the catalogue are read.
    private readonly Task _rehearsal = JitWarmUp.Begin();
    private readonly CompositeDisposable _wiring = [];
    private readonly HttpClient _sourceHttp = OutboundHttp.NewClient(followRedirects: true);
    private readonly HttpClient _webhookHttp = OutboundHttp.NewClient(followRedirects: false);
    private readonly ILoggerFactory _loggers;
    private readonly ILogger _logger;
    private readonly WebApplication _app;
    private readonly Lock _reconfiguring = new();
    private readonly ChannelDependencies _carriers;
    private readonly BehaviorSubject<ChannelRegistry> _books;
    private MonitorSettings _settings;
    private Uri? _url;
    private Exception? _failure;

    public MonitorService(
        MonitorSettings settings,
        Database database,
        TimeProvider clock,
        Func<MonitorService, IHostedService>? extraSource = null,
        (string Path, Func<MonitorSettings> Load)? file = null,
        string? cacheFolder = null)
    {
        _loggers = ConsoleLog.Create(settings.LogFormat);
        _logger = _loggers.CreateLogger("Aftershock");

        // Deliveries carry the real time even when an exercise's clock runs fast.
        var waitClock = settings.Exercise ? TimeProvider.System : clock;
        _carriers = new ChannelDependencies(
            _webhookHttp, (topic, payload, stop) => Mqtt.PublishAsync(topic, payload, retain: false, stop), () => Url, waitClock);
        _settings = settings;
        _books = new BehaviorSubject<ChannelRegistry>(new ChannelRegistry(settings.Alerting, _carriers));
        Layers = new LayerService(settings, _sourceHttp, waitClock, _logger);
        Layers.LoadRegencies();
        var tenures = database.IsShared ? new RoleLeaseRepository(database, settings.Cluster?.Node ?? Environment.MachineName) : null;
        Pipeline = new MonitorPipeline(
            settings,
            database,
            clock,
            region => StartingModels.For(region, settings.Range),
            NewPolicy(),
            _logger,
            duty => tenures?.Holds(duty) != false,
            cacheFolder);
        Caretaker = new Caretaker(Pipeline, _logger);
        Sources = new SourceSet(Pipeline, _sourceHttp, _logger);
        Watcher = file is var (path, load)
            ? new SettingsWatcher(path, load, () => _settings.Alerting, Reconfigure, waitClock, _logger)
            : null;
        Troubles = new HealthNotifier(this);

        // One core is left to reports and alerts.
        var threads = Math.Max(1, Environment.ProcessorCount - 1);
        Refitter = new EtasRefitter(Pipeline, threads, _logger);
        Clusters = new ClusterModelRefitter(Pipeline, Layers, threads, _logger);
        Refits = settings.Exercise ? null : new RefitService(Pipeline, [Refitter, Clusters], () => Sources.IsDownloading);
        Shaking = settings.Shaking is null ? null : new ShakingForecastService(Pipeline, Layers, settings.Shaking, _logger);
        Exercise = clock is ExerciseClock pace ? new Exercise(Pipeline, pace, ExerciseKind.Demo) : null;

        SingletonRole[] duties =
        [
            new("delivery", () => [new DeliveryService(Pipeline.Alerts, Pipeline.Outbox, _books, waitClock, _logger)]),
            new(SingletonRole.Alerts, () => []),
            .. Sources.Duties,
            .. settings.Regions.Select(region => new SingletonRole(SingletonRole.Of(region), () => [])),
        ];
        Roster = tenures is null ? null : new RoleManager(duties, tenures, Fail, _logger);
        IHostedService?[] services =
        [
            Mqtt,
            .. Roster is null ? duties.SelectMany(duty => duty.Services()) : Sharing(Roster, tenures!),
            Caretaker,
            new MqttForecastPublisher(Pipeline, Mqtt),
            .. Sources.Services,
            Layers,
            Refits,
            Shaking,
            Exercise,
            Watcher,
            Troubles,
            settings.Exercise ? null : new DailyForecastRecorder(Pipeline, _logger),
            extraSource?.Invoke(this),
        ];
        Services = [.. services.OfType<IHostedService>()];
        _app = WebApplicationSetup.Build(this, _loggers);
    }

    public MonitorPipeline Pipeline { get; }

    public IMqttLink Mqtt => Sources.Mqtt;

    public LayerService Layers { get; }

    public EtasRefitter Refitter { get; }

    public ClusterModelRefitter Clusters { get; }

    public RefitService? Refits { get; }

    public SourceSet Sources { get; }

    public Caretaker Caretaker { get; }

    /// <summary>Null unless the store is shared.</summary>
    public RoleManager? Roster { get; }

    public ClockStep? ClockStep => Caretaker.ClockStep;

    public SettingsWatcher? Watcher { get; }

    public HealthNotifier Troubles { get; }

    public ShakingForecastService? Shaking { get; }

    public Exercise? Exercise { get; }

    public SensorFeed? Sensors => Sources.Sensors;

    public IReadOnlyList<SourceHealth> SourceHealth => Sources.Health;

    public IReadOnlyList<SystemMessage> OpenTroubles => Troubles.Open;

    public string? SettingsError => Watcher?.Error;

    public IReadOnlyList<IHostedService> Services { get; }

    public Uri Url => _url ?? new Uri(_settings.Urls.Split(';')[0].Replace('*', '0').Replace('+', '0'));

    public async Task StartAsync(TimeSpan tickPeriod, CancellationToken cancellation)
    {
        await Task.WhenAll(Services.OfType<SingleNodeCoordinator>().Select(node => node.AwaitVacancyAsync(cancellation)));
        _wiring.Add(Pipeline.Alerts.Issued.Subscribe(Announce));
        Pipeline.Start(stimuli => stimuli.InBatchesOnOwnThread(QueuedStimuli), Fail);
        _wiring.Add(Pipeline.Clock.Every(tickPeriod).Subscribe(_ => Pipeline.Post(new ClockTick())));
        Layers.Settled += () => Reconfigure(null);
        await _app.StartAsync(cancellation);
        _url = new Uri(_app.Urls.First());
        await _rehearsal.WaitAsync(cancellation);
        Caretaker.SayReady();
        foreach (var host in Pipeline.Settings.SwitchedOff)
        {
            LogSwitchedOff(_logger, host);
        }
    }

    /// <summary>Takes up new alerting settings, or with null, only the layers as they now are.</summary>
    public void Reconfigure(AlertingSettings? alerting)
    {
        lock (_reconfiguring)
        {
            if (alerting is not null)
            {
                _settings = _settings with { Alerting = alerting };
                _books.OnNext(new ChannelRegistry(alerting, _carriers));
            }

            Pipeline.Post(new PolicyChange(NewPolicy()));
        }
    }

    /// <summary>
    /// Runs until asked to stop. If a part of the monitor dies, all of it stops and this throws, for a supervisor to see.
    /// </summary>
    public async Task WaitAsync(CancellationToken stop)
    {
        await _app.WaitForShutdownAsync(stop);
        var failure = _failure ?? Services.OfType<BackgroundService>()
            .Select(service => service.ExecuteTask?.Exception?.GetBaseException())
            .FirstOrDefault(error => error is not (null or OperationCanceledException));
        if (failure is not null)
        {
            var reason = $"the monitor stopped: {failure.Message}";
            throw failure is IOException or DbException ? new IOException(reason, failure) : new InvalidOperationException(reason, failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        _wiring.Dispose();
        await _app.DisposeAsync();
        foreach (var service in Services.OfType<IDisposable>())
        {
            service.Dispose();
        }

        Pipeline.Dispose();
        _books.Dispose();
        _sourceHttp.Dispose();
        _webhookHttp.Dispose();
        _loggers.Dispose();
    }

    [LoggerMessage(LogLevel.Information, "Offline: {Host} is not contacted")]
    private static partial void LogSwitchedOff(ILogger logger, string host);

    [LoggerMessage(LogLevel.Information, "{Exercise}Alert {Kind}, {Level}: {Probability:0%} chance, {Place} ({Id})")]
    private static partial void LogAlert(
        ILogger logger, string exercise, string kind, string level, double probability, string place, string id);

    [LoggerMessage(LogLevel.Critical, "The monitor cannot go on: {Reason}")]
    private static partial void LogBroken(ILogger logger, string reason);

    private IHostedService[] Sharing(RoleManager roster, RoleLeaseRepository tenures) =>
    [
        _settings.Cluster is { } cluster ? new AkkaNode(cluster, roster, Fail) : new SingleNodeCoordinator(roster, tenures),
        new StoreSyncService(this, roster, Fail),
    ];

    private AlertPolicy NewPolicy() => new(_settings, _books.Value, Layers.Districts, Layers.IsSettling);

    private void Announce(AlertMessage message)
    {
        var kind = message.Kind.Label();
        var level = message.Level.Label();
        LogAlert(_logger, message.Exercise ? "EXERCISE. " : "", kind, level, message.Probability, message.Place, message.Id);
    }

    private void Fail(Exception error)
    {
        _failure ??= error;
        LogBroken(_logger, error.Message);
        _app.Lifetime.StopApplication();
    }
}
