using System.Collections.Concurrent;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Runtime.ExceptionServices;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Alerts;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Hazard;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Exercises;

/// <summary>
/// Runs the pipeline over a past period, one step at a time and on a clock that steps from event to event. So the same input
/// always gives the same messages.
/// </summary>
internal sealed class ReplayRunner(
    ReplayPlan plan,
    SteppedClock clock,
    MonitorPipeline pipeline,
    PipelineInputs inputs,
    IReportSink sink,
    CurrentForecasts forecasts,
    EtasRefitter refitter,
    AlertService alerts,
    AlertRepository messages,
    Outbox outbox,
    IOptions<MonitorSettings> options) : IDisposable
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMinutes(30);

    private readonly CompositeDisposable _subscriptions = [];
    private readonly ConcurrentDictionary<string, bool> _dueDestinations = [];
    private readonly ShakingForecaster _shaking = new(Environment.ProcessorCount);

    /// <summary>Starts the pipeline at the beginning of the period. Each input is handled at once, on the thread that posts it.</summary>
    public void Start(Action<IMessage, IReadOnlyList<Routing>> onMessage)
    {
        _subscriptions.Add(alerts.Messages.Subscribe(message => onMessage(message, messages.GetRoutings(message.Id))));
        _subscriptions.Add(alerts.QueuedDestinations.Subscribe(destination => _dueDestinations[destination] = true));
        _subscriptions.Add(pipeline.Start(stream => stream.Select(ToBatch), ExceptionDispatchInfo.Throw));
    }

    /// <returns>What could not be delivered.</returns>
    public async Task<List<Backlog>> RunAsync(CancellationToken cancellation)
    {
        var period = plan.Period;
        var nextRefit = period.From + plan.RefitInterval;
        foreach (var report in plan.Reports.Where(x => x.Origin.Time >= period.From && x.Origin.Time + plan.Delay < period.To))
        {
            await AdvanceAsync(report.Origin.Time + plan.Delay, cancellation);
            if (clock.Now >= nextRefit)
            {
                await RefitAsync(new TimeWindow(plan.Reports[0].Origin.Time, report.Origin.Time), cancellation);
                nextRefit = clock.Now + plan.RefitInterval;
            }

            await sink.StoreAsync(new ReportBatch { Reports = [report] }, cancellation);
            RefreshShaking(cancellation);
        }

        await AdvanceAsync(period.To, cancellation);
        await DeliverAsync(cancellation);
        return outbox.GetBacklogs();
    }

    public void Dispose() => _subscriptions.Dispose();

    /// <summary>The shaking model goes with the very first input, so that no message is decided without it.</summary>
    private IReadOnlyList<PipelineInput> ToBatch(PipelineInput input, int index) =>
        index == 0 && plan.Shaking is { } model ? [new ShakingUpdate(model, null), input] : [input];

    /// <summary>Only for a rule that needs the map, since that makes a replay many times slower.</summary>
    private void RefreshShaking(CancellationToken cancellation)
    {
        if (plan.Shaking is { } model && options.Value.Alerting.Rules.Any(rule => rule.Metric == AlertMetric.Shaking))
        {
            inputs.Post(new ShakingUpdate(model, _shaking.Refresh(model, forecasts.Latest.Forecasts, clock.Now, null, cancellation)));
        }
    }

    /// <summary>
    /// This comes before time moves on, so that no message is overtaken. A destination that fails is tried again with its next message.
    /// </summary>
    private async Task DeliverAsync(CancellationToken cancellation)
    {
        foreach (var channel in alerts.Policy.Channels.All.Where(channel => _dueDestinations.TryRemove(channel.Destination, out _)))
        {
            using var worker = new Courier(channel, outbox, TimeProvider.System, NullLogger.Instance);
            try
            {
                while (await worker.DeliverNextAsync(cancellation))
                {
                    cancellation.ThrowIfCancellationRequested();
                }
            }
            catch (Exception) when (!cancellation.IsCancellationRequested)
            {
                // The outbox has the reason.
            }
        }
    }

    private async Task RefitAsync(TimeWindow known, CancellationToken cancellation)
    {
        await sink.StoreAsync(new ReportBatch { Coverage = ReplayPlan.FileCoverage(options.Value, known) }, cancellation);
        foreach (var region in options.Value.Regions)
        {
            await refitter.RefitAsync(region, cancellation);
        }
    }

    /// <summary>Between events forecasts only decay, so the timer matters only while an alert is open.</summary>
    private async Task AdvanceAsync(DateTimeOffset until, CancellationToken cancellation)
    {
        while (clock.Now < until)
        {
            await DeliverAsync(cancellation);
            var nextTick = clock.Now.AddTicks(TickPeriod.Ticks - (clock.Now.UtcTicks % TickPeriod.Ticks));
            var isTick = nextTick < until && alerts.Open.Count > 0;
            var next = isTick ? nextTick : until;
            if (plan.Pace is { } pace)
            {
                await pace.WaitUntilAsync(next, ShowTime, cancellation);
            }

            cancellation.ThrowIfCancellationRequested();
            clock.Now = next;
            if (isTick)
            {
                inputs.Post(new ClockTick(alerts.IsAffectedByTime));
                RefreshShaking(cancellation);
            }
        }
    }

    /// <summary>The dashboard's clock runs on between steps. Nothing is evaluated until the next one.</summary>
    private void ShowTime(DateTimeOffset now)
    {
        if (now > clock.Now)
        {
            clock.Now = now;
        }
    }
}
