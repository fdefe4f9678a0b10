using System.Data.Common;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Bmkg;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Ingest.Sources.Usgs;

namespace Aftershock.Host.Monitoring;

/// <summary>The sources that the settings ask for, each with its health.</summary>
internal sealed class SourceSet
{
    private readonly List<SourceHealth> _health = [];

    public SourceSet(Pipeline pipeline, HttpClient http, ILogger logger)
    {
        var (settings, clock, sink) = (pipeline.Settings, pipeline.Clock, pipeline.Catalog);
        var (usgs, mqtt) = (Watch(Report.UsgsSource), Watch(Coverage.MqttSource));
        var sensors = settings.Sensors is null ? null : Watch(Report.SensorSource);
        Sensors = settings.Sensors is null ? null : new SensorFeed(settings.Sensors, sink, sensors!, clock);
        Mqtt = settings.Mqtt.Broker is null
            ? new EmbeddedBroker(settings.Mqtt, sink, mqtt, clock) { Sensors = Sensors }
            : new BrokerClient(settings.Mqtt, sink, mqtt, clock);
        IHostedService?[] services =
        [
            settings.MqttIsComplete ? new ListeningRecord(pipeline, Mqtt) : null,
            settings.Usgs is null ? null : new UsgsSource(settings.Usgs, http, sink, usgs, clock, logger) { Archive = pipeline.Events },
            settings.Bmkg is null ? null : new BmkgSource(settings.Bmkg, http, sink, Watch(Report.BmkgSource), clock),
            .. settings.Fdsn.Select(service => new FdsnSource(service, http, sink, pipeline.Events, Watch(service.Source), clock)),
            Sensors,
            Sensors is null || settings.Mqtt.Broker is null ? null : new SensorSubscriber(settings.Mqtt, Sensors, sensors!, clock),
            new ProvisionalReview(pipeline),
            new Harmonizer(pipeline),
        ];
        Services = [.. services.OfType<IHostedService>()];

        SourceHealth Watch(string name)
        {
            _health.Add(new SourceHealth(name, clock, logger));
            return _health[^1];
        }
    }

    public IMqttLink Mqtt { get; }

    public SensorFeed? Sensors { get; }

    /// <summary>All but the broker, which starts first and stops last.</summary>
    public IReadOnlyList<IHostedService> Services { get; }

    public IReadOnlyList<SourceHealth> Health => _health;

    /// <summary>Whether history that a fit would need is still coming in.</summary>
    public bool IsDownloading => _health.Select(source => source.Status).Any(status =>
        status.State == SourceState.Downloading || status is { Name: Report.UsgsSource, State: SourceState.Starting });

    private sealed class Harmonizer(Pipeline pipeline) : BackgroundService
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
