using System.Data.Common;
using System.Net.Sockets;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Storage;
using Microsoft.Extensions.Hosting.Systemd;

namespace Aftershock.Host.Health;

/// <summary>The wall clock jumped, forwards if <c>seconds</c> is positive. <c>at</c> is what it then said.</summary>
internal sealed record ClockStep(DateTimeOffset At, double Seconds);

/// <summary>What keeps a monitor fit for years: it watches the store and the clock, applies the retention, and answers systemd.</summary>
internal sealed partial class Caretaker(MonitorPipeline pipeline, ILogger logger) : BackgroundService
{
    private const double LeastStepSeconds = 10;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan StepShownFor = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan FirstTidyAfter = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan TidyPeriod = TimeSpan.FromDays(1);

    // Enough to need new pages, as a report and its alert would.
    private static readonly string Filler = new('x', 64 << 10);

    private readonly SystemdNotifier _systemd = new();
    private readonly long _started = pipeline.Clock.GetTimestamp();
    private (DateTimeOffset Time, long Timestamp) _last = (pipeline.Clock.GetUtcNow(), pipeline.Clock.GetTimestamp());
    private long _steppedAt;
    private string? _logged;

    /// <summary>A recent one, if any.</summary>
    public ClockStep? ClockStep { get; private set; }

    /// <summary>Once the monitor listens.</summary>
    public void SayReady() => Notify(ServiceState.Ready);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period, pipeline.Clock);
        var seen = pipeline.Latest;
        var nextTidy = FirstTidyAfter;
        var tidying = Task.CompletedTask;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            WatchClock();
            WatchStore();

            // Only while forecasts keep coming, so that systemd restarts a monitor that hangs.
            if (!ReferenceEquals(seen, seen = pipeline.Latest))
            {
                Notify(new ServiceState("WATCHDOG=1"));
            }

            if (tidying.IsCompleted && pipeline.Clock.GetElapsedTime(_started) is var age && age >= nextTidy)
            {
                await tidying;
                nextTidy = age + TidyPeriod;
                tidying = Task.Run(Tidy, stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The clock stepped by {Seconds:F0} s")]
    private static partial void LogStep(ILogger logger, double seconds);

    [LoggerMessage(LogLevel.Error, "The store fails, and reports are not acknowledged until it works: {Reason}")]
    private static partial void LogFailing(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Information, "The store works again")]
    private static partial void LogWorking(ILogger logger);

    private void Notify(ServiceState state)
    {
        try
        {
            _systemd.Notify(state);
        }
        catch (SocketException)
        {
            // The socket was inherited from some other service's environment.
        }
    }

    private void WatchClock()
    {
        var now = (Time: pipeline.Clock.GetUtcNow(), Timestamp: pipeline.Clock.GetTimestamp());
        var seconds = (now.Time - _last.Time - pipeline.Clock.GetElapsedTime(_last.Timestamp, now.Timestamp)).TotalSeconds;
        _last = now;
        if (Math.Abs(seconds) >= LeastStepSeconds && !pipeline.Settings.Exercise)
        {
            ClockStep = new ClockStep(now.Time, Math.Round(seconds));
            _steppedAt = now.Timestamp;
            LogStep(logger, seconds);
        }

        ClockStep = pipeline.Clock.GetElapsedTime(_steppedAt) < StepShownFor ? ClockStep : null;
    }

    private void WatchStore()
    {
        var store = pipeline.Store;
        if ((store.Damage ?? store.WriteError) is { } error && error != _logged)
        {
            LogFailing(logger, _logged = error);
        }

        if (store.WriteError is not null && Try(() => store.Execute(Probe, provesHealth: true)) && store.Damage is null)
        {
            _logged = null;
            LogWorking(logger);
        }

        static bool Probe(SqlSession sql)
        {
            sql.Execute("INSERT INTO probe VALUES (@0)", Filler);
            sql.Execute("DELETE FROM probe");
            return true;
        }
    }

    private void Tidy() => Try(() =>
    {
        pipeline.Store.Inspect();
        if (pipeline.Holds(SingletonRole.Alerts) && ClockStep is null)
        {
            Retention.Apply(pipeline.Store, pipeline.Clock.GetUtcNow(), pipeline.Settings.Retention.Models, pipeline.Settings.Retention.Messages);
        }
    });

    private static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (DbException)
        {
            // The store keeps the reason.
            return false;
        }
    }
}
