using System.Data.Common;
using Aftershock.Host.Catalog;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Bmkg;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Ingest.Sources.Usgs;

namespace Aftershock.Host.Hosting;

/// <summary>The sources that the settings ask for, each with its health.</summary>
internal sealed class SourceSet
{
    private readonly List<SourceHealth> _health = [];

    public SourceSet(MonitorPipeline pipeline, HttpClient http, ILogger logger)
    {
        var settings = pipeline.Settings;
        var clock = pipeline.Clock;
        var sink = pipeline.Catalog;
        var usgs = Watch(Report.UsgsSource);
        var mqtt = Watch(Coverage.MqttSource);
        var sensors = settings.Sensors is null ? null : Watch(Report.SensorSource);
        Sensors = settings.Sensors is null ? null : new SensorFeed(settings.Sensors, sink, sensors!, clock);

        // In a cluster every node publishes, while one at a time listens, in the session that the broker keeps for them.
        var isListener = settings.Cluster is null;
        var own = isListener ? settings.Mqtt : settings.Mqtt with { ClientId = $"{settings.Mqtt.ClientId}-{settings.Cluster!.Node}" };
        Mqtt = settings.Mqtt.Broker is null
            ? new EmbeddedBroker(own, sink, mqtt, clock) { Sensors = Sensors }
            : new BrokerClient(own, sink, isListener ? mqtt : new SourceHealth("mqtt-out", clock, logger), clock, isListener);
        Services = [.. new IHostedService?[] { Sensors, new Harmonizer(pipeline) }.OfType<IHostedService>()];
        SingletonRole?[] duties =
        [
            new SingletonRole("source-mqtt", Listen) { Sources = sensors is null ? [mqtt] : [mqtt, sensors] },
            settings.Usgs is null ? null : Poll(usgs, x => new UsgsSource(settings.Usgs, http, sink, x, clock, logger)
            {
                Archive = pipeline.Events,
            }),
            settings.Bmkg is null ? null : Poll(Watch(Report.BmkgSource), x => new BmkgSource(settings.Bmkg, http, sink, x, clock)),
            .. settings.Fdsn.Select(fdsn => Poll(Watch(fdsn.Source), x => new FdsnSource(fdsn, http, sink, pipeline.Events, x, clock))),
        ];
        Duties = [.. duties.OfType<SingletonRole>()];

        IEnumerable<IHostedService?> Listen()
        {
            var listener = isListener ? Mqtt : new BrokerClient(settings.Mqtt, sink, mqtt, clock);
            return
            [
                isListener ? null : listener,
                settings.MqttIsComplete ? new MqttCoverageRecorder(pipeline, listener) : null,
                Sensors is null || settings.Mqtt.Broker is null ? null : new SensorSubscriber(settings.Mqtt, Sensors, sensors!, clock),
                new ProvisionalEventExpiryService(pipeline),
            ];
        }

        static SingletonRole Poll(SourceHealth health, Func<SourceHealth, IHostedService> source) =>
            new($"source-{health.Status.Name.Replace('/', '-')}", () => [source(health)]) { Sources = [health] };

        SourceHealth Watch(string name)
        {
            _health.Add(new SourceHealth(name, clock, logger));
            return _health[^1];
        }
    }

    public IMqttLink Mqtt { get; }

    public SensorFeed? Sensors { get; }

    public IReadOnlyList<SingletonRole> Duties { get; }

    /// <summary>Those that every node runs, but for the broker, which starts first and stops last.</summary>
    public IReadOnlyList<IHostedService> Services { get; }

    public IReadOnlyList<SourceHealth> Health => _health;

    /// <summary>Whether history that a fit would need is still coming in.</summary>
    public bool IsDownloading => _health.Select(source => source.Status).Any(status =>
        status.State == SourceState.Downloading || status is { Name: Report.UsgsSource, State: SourceState.Starting });

    private sealed class Harmonizer(MonitorPipeline pipeline) : BackgroundService
    {
        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            using var timer = new PeriodicTimer(TimeSpan.FromSeconds(10), pipeline.Clock);
            while (await timer.WaitForNextTickAsync(stoppingToken))
            {
                try
                {
                    pipeline.Catalog.Harmonize(stoppingToken);
                }
                catch (DbException)
                {
                    // The last offsets serve until the store works again.
                }
            }
        }
    }
}
