using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Policies;
using Aftershock.Host.Common;
using Aftershock.Host.Exercises;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Hosting;

/// <summary>Puts a replay together, in a store that is thrown away. All its messages are marked as an exercise.</summary>
internal sealed class ReplayHost(MonitorSettings settings, ReplayPlan plan)
{
    /// <summary>What the links in a replay's messages point to.</summary>
    public static Uri Site { get; } = new(new ApiOptions().Urls);

    /// <summary>Called with each message as it is stored.</summary>
    public Action<IMessage, IReadOnlyList<Routing>> OnMessage { get; init; } = (_, _) => { };

    /// <summary>Called with the dashboard's address, if the replay has a pace.</summary>
    public Action<Uri> OnListening { get; init; } = _ => { };

    /// <summary>Awaited at the end with what could not be delivered, while the dashboard is still up.</summary>
    public Func<List<Backlog>, Task> OnEnded { get; init; } = _ => Task.CompletedTask;

    // Being watched must change none of the messages, so nothing is downloaded and the shaking maps do not reach the rules.
    private MonitorSettings Settings => field ??= settings with
    {
        Exercise = true,
        SwitchedOff = [],
        Log = new LogOptions { Level = LogLevel.Warning },
        Layers = settings.Layers with { Mirror = null },
        Shaking = settings.Shaking is null ? null : settings.Shaking with { FeedsAlerts = false },
        Refit = settings.Refit with { EtasThreads = Environment.ProcessorCount, ClusterThreads = 1 },
    };

    /// <returns>What could not be delivered.</returns>
    public async Task<List<Backlog>> RunAsync(CancellationToken cancellation)
    {
        using var database = Database.InMemory();
        new CatalogRepository(database).Store(plan.History(Settings));
        if (plan.Pace is not { } pace)
        {
            await using var provider = AddReplay(new ServiceCollection().AddLogging(), database).BuildServiceProvider();
            provider.GetRequiredService<ReplayRunner>().Start(OnMessage);
            return await RunToEndAsync(provider, cancellation);
        }

        await using var host = new MonitorHost(Settings, services => AddReplay(services, database)
            .AddMapServices(Settings)
            .AddAlias<IRefitter, ClusterModelRefitter>()
            .AddHostedSingleton<RefitService>()
            .AddExercise(ExerciseKind.Replay, pace));
        host.Services.GetRequiredService<ReplayRunner>().Start(OnMessage);
        await host.StartAsync(cancellation);
        pace.Set(time: plan.Period.From);
        OnListening(host.Url);
        return await RunToEndAsync(host.Services, cancellation);
    }

    private IServiceCollection AddReplay(IServiceCollection services, Database database)
    {
        var clock = new SteppedClock(plan.Period.From);
        return services.AddPipeline(Settings, database, clock)
            .AddSingleton(provider => new InitialState(CreatePolicy(provider), plan.GetFirstModel))
            .AddSingleton(clock)
            .AddSingleton(plan)
            .AddSingleton<ReplayRunner>();
    }

    private AlertPolicy CreatePolicy(IServiceProvider provider)
    {
        var channels = plan.Delivers
            ? new ChannelRegistry(Settings.Alerting, provider.CreateChannelDependencies(() => Site, mqtt: null))
            : ChannelRegistry.Empty;
        return new AlertPolicy(Settings.Alerting, channels, EmbeddedResources.Gazetteer, plan.Districts, isExercise: true)
        {
            NoticesFrom = plan.Period.From,
        };
    }

    private async Task<List<Backlog>> RunToEndAsync(IServiceProvider provider, CancellationToken cancellation)
    {
        var undelivered = await provider.GetRequiredService<ReplayRunner>().RunAsync(cancellation);
        provider.GetService<ExerciseService>()?.Ended = true;
        await OnEnded(undelivered);
        return undelivered;
    }
}
