using Aftershock.Host.Alerts;
using Aftershock.Host.Hosting;
using Aftershock.Host.Nodes;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

public sealed class MonitorHostTests : IDisposable
{
    private static readonly MonitorSettings Settings = new()
    {
        Api = new ApiOptions { Urls = "http://127.0.0.1:0" },
        Mqtt = new MqttOptions { Port = 0 },
        Regions = [Synthetic.Box],
        Shaking = null,
    };

    private readonly FakeTimeProvider _clock = new(Synthetic.Start);
    private readonly Database _database = Database.InMemory();

    public void Dispose() => _database.Dispose();

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public async Task A_service_that_fails_stops_the_monitor_and_is_logged_with_its_exception(bool belongsToARole, bool isCancellation)
    {
        var failure = new TaskCompletionSource();
        var log = new FakeLoggerProvider();
        await using var monitor = MonitorHost.CreateLive(Settings, _database, _clock, services =>
        {
            services.AddSingleton<ILoggerProvider>(log);
            if (belongsToARole)
            {
                services.AddSingleton(new SingletonRole("failing", () => [new AwaitingService(failure.Task)]));
            }
            else
            {
                services.AddHostedService(_ => new AwaitingService(failure.Task));
            }
        });
        await monitor.StartAsync(default);

        Exception cause = isCancellation ? new TaskCanceledException("timed out") : new FormatException("broken");
        failure.SetException(cause);

        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => monitor.WaitForShutdownAsync(deadline.Token));
        Assert.False(deadline.IsCancellationRequested);
        Assert.Same(cause, error.InnerException);
        Assert.Same(cause, log.Collector.GetSnapshot().Single(entry => entry.Level == LogLevel.Critical).Exception);
    }

    [Theory]
    [InlineData("debug", true, true)]
    [InlineData("information", false, true)]
    [InlineData("warning", false, false)]
    public async Task The_log_level_is_a_setting(string level, bool logsDebug, bool logsInformation)
    {
        var log = SettingsLoader.Load(null, [new SettingFlag("--log-level", "log.level", level)]).Log;
        await using var monitor = MonitorHost.CreateLive(Settings with { Log = log }, _database, _clock);

        var logger = monitor.Get<ILogger<AlertService>>();
        Assert.Equal((logsDebug, logsInformation), (logger.IsEnabled(LogLevel.Debug), logger.IsEnabled(LogLevel.Information)));
        Assert.True(logger.IsEnabled(LogLevel.Warning));
    }

    private sealed class AwaitingService(Task work) : BackgroundService
    {
        protected override Task ExecuteAsync(CancellationToken stoppingToken) => work.WaitAsync(stoppingToken);
    }
}
