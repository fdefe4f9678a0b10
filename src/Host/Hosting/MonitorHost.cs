using System.Data.Common;
using Aftershock.Host.Api;
using Aftershock.Host.Common;
using Aftershock.Host.Health;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Hosting;

/// <summary>A running monitor: the web server and the hosted services, in one .NET host.</summary>
internal sealed partial class MonitorHost : IAsyncDisposable
{
    // It begins first, so that it has a core while the layers and the catalogue are read.
    private readonly Task _warmUp = JitWarmUp.Start();
    private readonly WebApplication _app;

    /// <param name="settings">For the web server and the log.</param>
    /// <param name="register">Registers the pipeline, and whatever feeds it.</param>
    public MonitorHost(MonitorSettings settings, Action<IServiceCollection> register)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_ variables: the monitor's settings are the only ones.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ApplicationName = "aftershock" });
        builder.Logging.AddMonitorConsole(settings.Log);
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        builder.Services.AddSingleton<FatalErrorHandler>();
        builder.Services.Configure<HostOptions>(options =>
        {
            options.ShutdownTimeout = TimeSpan.FromSeconds(10);

            // FatalErrorHandler stops the host instead, and keeps the exception for the exit code.
            options.BackgroundServiceExceptionBehavior = BackgroundServiceExceptionBehavior.Ignore;
        });
        register(builder.Services);
        builder.AddApi(settings.Api);
        _app = builder.Build();
        _app.UseApi(settings.Api);
    }

    public IServiceProvider Services => _app.Services;

    public Uri Url => Services.GetRequiredService<ServerAddress>().Url;

    /// <summary>The monitor of the run and demo commands. <paramref name="addMore"/> registers what only one of them has.</summary>
    public static MonitorHost CreateLive(
        MonitorSettings settings, Database database, TimeProvider clock, Action<IServiceCollection>? addMore = null) =>
        new(settings, services =>
        {
            services.AddPipeline(settings, database, clock);
            services.AddLiveMonitor(settings, database);
            addMore?.Invoke(services);
        });

    public async Task StartAsync(CancellationToken cancellation)
    {
        var hostedServices = Services.GetServices<IHostedService>().ToList();
        await _app.StartAsync(cancellation);
        var fatalErrors = Services.GetRequiredService<FatalErrorHandler>();
        hostedServices.ForEach(service => fatalErrors.Watch(service));
        await _warmUp.WaitAsync(cancellation);
        Services.GetService<SystemdWatchdog>()?.NotifyReady();
        var logger = Services.GetRequiredService<ILogger<MonitorHost>>();
        foreach (var host in Services.GetRequiredService<IOptions<MonitorSettings>>().Value.SwitchedOff)
        {
            LogSwitchedOff(logger, host);
        }
    }

    /// <summary>Runs until asked to stop. If a part of the monitor fails, all of it stops and this throws.</summary>
    public async Task WaitForShutdownAsync(CancellationToken stop)
    {
        await _app.WaitForShutdownAsync(stop);
        if (Services.GetRequiredService<FatalErrorHandler>().Error is { } failure)
        {
            var reason = $"the monitor stopped: {failure.Message}";
            throw failure is IOException or DbException ? new IOException(reason, failure) : new InvalidOperationException(reason, failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    [LoggerMessage(LogLevel.Information, "Offline: {Host} is not contacted")]
    private static partial void LogSwitchedOff(ILogger logger, string host);

    /// <summary>The program handles Ctrl-C and SIGTERM itself, for every command alike.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
