using System.Reactive.Linq;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Policies;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Exercises;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Layers;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models.Catalogs;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Hosting;

/// <summary>The services that the run, demo and replay commands share. None of them starts by itself.</summary>
internal static class PipelineRegistrations
{
    /// <summary>The caller adds an <see cref="InitialState"/>, and disposes the database.</summary>
    public static IServiceCollection AddPipeline(
        this IServiceCollection services, MonitorSettings settings, Database database, TimeProvider clock)
    {
        services.AddSingleton(clock);
        services.AddKeyedSingleton(ServiceKeys.RealTime, settings.Exercise ? TimeProvider.System : clock);
        services.AddKeyedSingleton(ServiceKeys.Downloads, (_, _) => OutboundHttp.CreateClient(followRedirects: true));
        services.AddKeyedSingleton(ServiceKeys.Deliveries, (_, _) => OutboundHttp.CreateClient(followRedirects: false));
        return services
            .AddSettings(settings)
            .AddRepositories(database, settings.Range)
            .AddSingleton<CatalogWriter>()
            .AddAlias<IReportSink, CatalogWriter>()
            .AddSingleton<DataFreshnessProvider>()
            .AddSingleton<PipelineInputs>()
            .AddSingleton<ForecasterCache>()
            .AddSingleton<ForecastEngine>()
            .AddSingleton<CurrentForecasts>()
            .AddSingleton<FitDataProvider>()
            .AddSingleton<EtasRefitter>()
            .AddSingleton<AlertMapRenderer>()
            .AddSingleton<AlertService>()
            .AddSingleton<MonitorPipeline>();
    }

    /// <summary>The layers, the cluster models and the shaking maps. A replay that nobody watches does without them.</summary>
    public static IServiceCollection AddMapServices(this IServiceCollection services, MonitorSettings settings)
    {
        services.AddHostedSingleton<LayerService>();
        services.AddSingleton<ClusterModelRefitter>();
        if (settings.Shaking is not null)
        {
            services.AddSingleton(Options.Create(settings.Shaking));
            services.AddHostedSingleton<ShakingForecastService>();
        }

        return services;
    }

    public static IServiceCollection AddExercise(this IServiceCollection services, ExerciseKind kind, ExerciseClock pace) => services
        .AddSingleton(pace)
        .AddSingleton(provider => provider.Create<ExerciseService>(kind))
        .AddHostedService(provider => provider.GetRequiredService<ExerciseService>());

    public static ChannelDependencies CreateChannelDependencies(this IServiceProvider provider, Func<Uri> getUrl, IMqttLink? mqtt) => new(
        provider.GetRequiredKeyedService<HttpClient>(ServiceKeys.Deliveries),
        provider.GetRequiredKeyedService<TimeProvider>(ServiceKeys.RealTime),
        getUrl,
        provider.GetRequiredService<AlertMapRenderer>().Render,
        mqtt is null ? null : (topic, payload, cancellation) => mqtt.PublishAsync(topic, payload, retain: false, cancellation));

    /// <summary>They were all checked when they were loaded, so that one start reports every mistake.</summary>
    private static IServiceCollection AddSettings(this IServiceCollection services, MonitorSettings settings) => services
        .AddSingleton(Options.Create(settings))
        .AddSingleton(Options.Create(settings.Api))
        .AddSingleton(Options.Create(settings.Refit))
        .AddSingleton(Options.Create(settings.Retention))
        .AddSingleton<AlertingSettingsMonitor>()
        .AddAlias<IOptionsMonitor<AlertingSettings>, AlertingSettingsMonitor>();

    private static IServiceCollection AddRepositories(this IServiceCollection services, Database database, ModelledRange range) => services
        .AddSingleton(database)
        .AddSingleton(new ModelRepository(database, range))
        .AddSingleton(new IssuedForecastRepository(database, range))
        .AddSingleton<CatalogRepository>()
        .AddSingleton<RejectionRepository>()
        .AddSingleton<AlertRepository>()
        .AddSingleton<OperatorActionRepository>()
        .AddSingleton<Outbox>()
        .AddAlias<IOutbox, Outbox>()
        .AddSingleton<NodeRoles>();
}
