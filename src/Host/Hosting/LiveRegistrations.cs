using Aftershock.Host.Alerts;
using Aftershock.Host.Api;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Health;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Hosting;

/// <summary>What makes the pipeline a service: sources, deliveries, refits and health. The run and demo commands share it.</summary>
internal static class LiveRegistrations
{
    /// <summary>The hosted services start in the order in which they are added, and stop in reverse.</summary>
    public static IServiceCollection AddLiveMonitor(this IServiceCollection services, MonitorSettings settings, Database database)
    {
        services.AddHostedService<PipelineService>();
        services.AddAlerting(settings);
        services.AddSources(settings);
        services.AddNodes(settings, database);
        services.AddHostedService<MqttForecastPublisher>();
        services.AddHostedService<HarmonizationService>();
        services.AddMapServices(settings);
        services.AddHealth();
        if (!settings.Exercise)
        {
            services.AddAlias<IRefitter, EtasRefitter>();
            services.AddAlias<IRefitter, ClusterModelRefitter>();
            services.AddHostedSingleton<RefitService>();
            services.AddHostedService<DailyForecastRecorder>();
            services.AddHostedSingleton<ClockWatchService>();
        }

        return services;
    }

    public static IServiceCollection AddSettingsWatcher(this IServiceCollection services, SettingsFile file) =>
        services.AddSingleton(file).AddHostedSingleton<SettingsWatcher>();

    private static void AddAlerting(this IServiceCollection services, MonitorSettings settings)
    {
        services.AddSingleton(provider =>
        {
            var address = provider.GetRequiredService<ServerAddress>();
            return provider.CreateChannelDependencies(() => address.Url, provider.GetRequiredService<IMqttLink>());
        });
        services.AddSingleton<AlertPolicyProvider>();
        services.AddSingleton(provider => new InitialState(
            provider.GetRequiredService<AlertPolicyProvider>().Create(),
            region => StartingModels.GetModel(region, settings.Range, settings.Model)));
        services.AddSingleton(provider => new SingletonRole("delivery", () => [provider.Create<DeliveryService>()]));
        services.AddSingleton(new SingletonRole(NodeRoles.Alerts, () => []));
    }

    private static void AddNodes(this IServiceCollection services, MonitorSettings settings, Database database)
    {
        foreach (var region in settings.Regions)
        {
            services.AddSingleton(new SingletonRole(NodeRoles.ForRegion(region), () => []));
        }

        services.AddSingleton<RoleManager>();
        if (settings.Cluster is null)
        {
            services.AddHostedService<SingleNodeCoordinator>();
        }
        else
        {
            services.AddSingleton(Options.Create(settings.Cluster));
            services.AddHostedService<AkkaNode>();
        }

        if (database.IsShared)
        {
            services.AddSingleton(new RoleLeaseRepository(database, settings.Cluster?.Node ?? Environment.MachineName));
            services.AddSingleton<NodeHeartbeat>();
            services.AddSingleton<ModelSynchronizer>();
            services.AddHostedService<StoreSyncService>();
        }
    }

    private static void AddHealth(this IServiceCollection services)
    {
        services.AddHealthChecks().AddCheck<StoreHealthCheck>("store").AddCheck<BrokerHealthCheck>("broker");
        services.AddSingleton<LostMessageIssues>();
        services.AddSingleton<DoubtfulReportIssues>();
        services.AddSingleton<HealthIssueDetector>();
        services.AddHostedSingleton<HealthNotifier>();
        services.AddHostedSingleton<SystemdWatchdog>();
        services.AddHostedService<StoreHealthService>();
        services.AddHostedService<RetentionService>();
    }
}
