using System.Reactive.Linq;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Nodes;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Bmkg;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Ingest.Sources.Usgs;

namespace Aftershock.Host.Hosting;

/// <summary>The sources that the settings ask for. Each is a role, so that only one node runs it, and each has a status.</summary>
internal static class SourceRegistrations
{
    public static IServiceCollection AddSources(this IServiceCollection services, MonitorSettings settings)
    {
        // The status lists the sources in this order, and USGS even when it is switched off.
        services.AddSourceHealth(Report.UsgsSource);
        services.AddMqtt(settings);
        if (settings.Usgs is { } usgs)
        {
            services.AddPollingRole(Report.UsgsSource, (provider, health) => new UsgsSource(
                usgs, provider.Http(), provider.Sink(), health, provider.Clock(), provider.GetRequiredService<ILogger<UsgsSource>>())
            {
                Archive = provider.GetRequiredService<CatalogRepository>(),
            });
        }

        if (settings.Bmkg is { } bmkg)
        {
            services.AddSourceHealth(Report.BmkgSource);
            services.AddPollingRole(Report.BmkgSource, (provider, health) => provider.Create<BmkgSource>(bmkg, provider.Http(), health));
        }

        foreach (var fdsn in settings.Fdsn)
        {
            services.AddSourceHealth(fdsn.Source);
            services.AddPollingRole(fdsn.Source, (provider, health) =>
                provider.Create<FdsnSource>(fdsn, provider.Http(), provider.GetRequiredService<CatalogRepository>(), health));
        }

        return services;
    }

    private static void AddMqtt(this IServiceCollection services, MonitorSettings settings)
    {
        services.AddSourceHealth(Coverage.MqttSource);
        services.AddSingleton(provider => CreateMqttLink(provider, settings));
        services.AddHostedService(provider => provider.GetRequiredService<IMqttLink>());
        List<string> sources = [Coverage.MqttSource];
        if (settings.Sensors is { } sensors)
        {
            sources.Add(Report.SensorSource);
            services.AddSourceHealth(Report.SensorSource);
            services.AddSingleton(provider => provider.Create<SensorFeed>(sensors, provider.Health(Report.SensorSource)));
            services.AddHostedService(provider => provider.GetRequiredService<SensorFeed>());
        }

        services.AddSingleton(provider => new SingletonRole("source-mqtt", () => CreateMqttListeners(provider, settings))
        {
            Sources = sources.ConvertAll(provider.Health),
        });
    }

    /// <summary>The connection that this node publishes on. On one machine it also receives the reports.</summary>
    private static IMqttLink CreateMqttLink(IServiceProvider provider, MonitorSettings settings)
    {
        var health = provider.Health(Coverage.MqttSource);
        if (settings.Mqtt.Broker is null)
        {
            return new EmbeddedBroker(settings.Mqtt, provider.Sink(), health, provider.Clock())
            {
                Sensors = provider.GetService<SensorFeed>(),
            };
        }

        if (settings.Cluster is null)
        {
            return new BrokerClient(settings.Mqtt, provider.Sink(), health, provider.Clock());
        }

        // In a cluster every node publishes under its own id. One at a time receives, in the session that the broker keeps for all.
        var publisher = settings.Mqtt with { ClientId = $"{settings.Mqtt.ClientId}-{settings.Cluster.Node}" };
        return new BrokerClient(publisher, provider.Sink(), CreateHealth(provider, "mqtt-out"), provider.Clock(), listens: false);
    }

    private static IEnumerable<IHostedService> CreateMqttListeners(IServiceProvider provider, MonitorSettings settings)
    {
        var receiver = provider.GetRequiredService<IMqttLink>();
        if (settings.Cluster is not null)
        {
            receiver = new BrokerClient(settings.Mqtt, provider.Sink(), provider.Health(Coverage.MqttSource), provider.Clock());
            yield return receiver;
        }

        if (settings.MqttIsComplete)
        {
            yield return provider.Create<MqttCoverageRecorder>(receiver);
        }

        if (settings.Sensors is not null && settings.Mqtt.Broker is not null)
        {
            yield return provider.Create<SensorSubscriber>(settings.Mqtt, provider.Health(Report.SensorSource));
        }

        yield return provider.Create<ProvisionalEventExpiryService>();
    }

    private static void AddPollingRole(
        this IServiceCollection services, string source, Func<IServiceProvider, SourceHealth, IHostedService> create) =>
        services.AddSingleton(provider =>
        {
            var health = provider.Health(source);
            return new SingletonRole($"source-{source.Replace('/', '-')}", () => [create(provider, health)]) { Sources = [health] };
        });

    private static void AddSourceHealth(this IServiceCollection services, string source) =>
        services.AddSingleton(provider => CreateHealth(provider, source));

    private static SourceHealth CreateHealth(IServiceProvider provider, string source) =>
        new(source, provider.Clock(), provider.GetRequiredService<ILogger<SourceHealth>>());

    private static SourceHealth Health(this IServiceProvider provider, string source) =>
        provider.GetServices<SourceHealth>().First(health => health.Status.Name == source);

    private static HttpClient Http(this IServiceProvider provider) => provider.GetRequiredKeyedService<HttpClient>(ServiceKeys.Downloads);

    private static IReportSink Sink(this IServiceProvider provider) => provider.GetRequiredService<IReportSink>();

    private static TimeProvider Clock(this IServiceProvider provider) => provider.GetRequiredService<TimeProvider>();
}
