using Aftershock.Alerting.Messages;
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
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.Logging.Abstractions;

namespace Aftershock.Host.Hosting;

/// <summary>Serves the dashboard and the API of a paced replay. Being watched changes none of its messages.</summary>
internal sealed class ReplayStage : IMonitor, IAsyncDisposable
{
    private readonly HttpClient _http = OutboundHttp.NewClient(followRedirects: false);
    private readonly ILoggerFactory _loggers = ConsoleLog.Create(LogFormat.Text);
    private readonly WebApplication _app;

    public ReplayStage(MonitorPipeline pipeline, EtasRefitter refitter, ExerciseClock pace)
    {
        var settings = pipeline.Settings;
        var logger = NullLogger.Instance;
        Pipeline = pipeline;
        Refitter = refitter;
        Layers = new LayerService(settings with { Layers = settings.Layers with { Mirror = null } }, _http, TimeProvider.System, logger);
        Clusters = new ClusterModelRefitter(pipeline, Layers, threads: 1, logger);
        Refits = new RefitService(pipeline, [Clusters], () => false);
        Shaking = settings.Shaking is null ? null : new ShakingForecastService(pipeline, Layers, settings.Shaking, logger) { FeedsAlerts = false };
        Exercise = new Exercise(pipeline, pace, ExerciseKind.Replay);
        Services = [.. new IHostedService?[] { Layers, Refits, Shaking, Exercise }.OfType<IHostedService>()];
        _app = WebApplicationSetup.Build(this, _loggers);
    }

    public MonitorPipeline Pipeline { get; }

    public LayerService Layers { get; }

    public EtasRefitter Refitter { get; }

    public ClusterModelRefitter Clusters { get; }

    public RefitService Refits { get; }

    public ShakingForecastService? Shaking { get; }

    public Exercise Exercise { get; }

    public IMqttLink? Mqtt => null;

    public SensorFeed? Sensors => null;

    public IReadOnlyList<SourceHealth> SourceHealth => [];

    public IReadOnlyList<SystemMessage> OpenTroubles => [];

    public RoleManager? Roster => null;

    public ClockStep? ClockStep => null;

    public string? SettingsError => null;

    public Uri Url => new(_app.Urls.First());

    public IReadOnlyList<IHostedService> Services { get; }

    public Task StartAsync(CancellationToken cancellation) => _app.StartAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
        foreach (var service in Services.OfType<IDisposable>())
        {
            service.Dispose();
        }

        _http.Dispose();
        _loggers.Dispose();
    }
}
