using System.Reactive.Disposables;
using System.Reactive.Linq;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Alerts;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Pipeline;

/// <summary>Runs the pipeline live: on a thread of its own, behind a bounded queue, with a timer for the decay of forecasts.</summary>
internal sealed partial class PipelineService(
    MonitorPipeline pipeline,
    PipelineInputs inputs,
    AlertService alerts,
    FatalErrorHandler fatalErrors,
    IOptions<MonitorSettings> options,
    TimeProvider clock,
    ILogger<PipelineService> logger) : IHostedService, IDisposable
{
    // When the queue is full, the sources wait.
    private const int QueueCapacity = 10_000;

    private readonly CompositeDisposable _subscriptions = [];

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _subscriptions.Add(alerts.Messages.OfType<AlertMessage>().Subscribe(LogAlert));
        _subscriptions.Add(pipeline.Start(stream => stream.InBatchesOnOwnThread(QueueCapacity), fatalErrors.Report));
        _subscriptions.Add(clock.Every(options.Value.TickPeriod).Subscribe(_ => inputs.Post(new ClockTick())));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose() => _subscriptions.Dispose();

    [LoggerMessage(LogLevel.Information, "{Exercise}Alert {Kind}, {Level}: {Probability:0%} chance, {Place} ({Id})")]
    private static partial void LogAlert(
        ILogger logger, string exercise, string kind, string level, double probability, string place, string id);

    private void LogAlert(AlertMessage message)
    {
        var kind = message.Kind.Label();
        var level = message.Level.Label();
        LogAlert(logger, message.Exercise ? "EXERCISE. " : "", kind, level, message.Probability, message.Place, message.Id);
    }
}
