using System.Collections.Concurrent;
using System.Reactive.Linq;
using System.Runtime.ExceptionServices;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Alerts;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Hosting;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using Microsoft.Extensions.Logging.Abstractions;

namespace Aftershock.Host.Exercises;

/// <summary>
/// Runs the pipeline over a past period, on one thread and a clock that steps from event to event, so the same input always
/// gives the same messages. They are marked as an exercise, and are delivered only to the addresses given.
/// </summary>
internal sealed class Replay(MonitorSettings settings, Func<Region, RegionModel> firstModel, TimeWindow period)
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMinutes(30);

    private readonly ConcurrentDictionary<string, bool> _due = [];
    private readonly ShakingForecaster _shaking = new(Environment.ProcessorCount);

    /// <summary>Null is as fast as possible, with no dashboard.</summary>
    public ExerciseClock? Pace { get; init; }

    /// <summary>Told where the dashboard is.</summary>
    public Action<Uri>? Serving { get; init; }

    /// <summary>Awaited at the end, while the dashboard is still up.</summary>
    public Func<List<Backlog>, Task>? Ended { get; init; }

    /// <summary>Null keeps the first models throughout.</summary>
    public TimeSpan? RefitInterval { get; init; }

    /// <summary>How long after it happened each earthquake is published.</summary>
    public TimeSpan Delay { get; init; }

    public IReadOnlyList<District> Districts { get; init; } = [];

    /// <summary>Null leaves shaking out of the messages.</summary>
    public ShakingModel? Shaking { get; init; }

    public ChannelRegistry Addresses { get; init; } = ChannelRegistry.Empty;

    /// <summary>Reports before the period are the history. They must be oldest first.</summary>
    /// <returns>What could not be delivered.</returns>
    public async Task<List<Backlog>> RunAsync(
        IReadOnlyList<Report> reports, Action<IMessage, IReadOnlyList<Routing>> issued, CancellationToken cancellation)
    {
        var clock = new SteppedClock { Now = period.From };
        var exercise = settings with { Exercise = true };
        using var database = Database.InMemory();
        List<Report> history = [.. reports.Where(report => report.Origin.Time < period.From)];
        new CatalogRepository(database).Store(new ReportBatch
        {
            Reports = history,
            Coverage = history.Count > 0 ? Covering(new TimeWindow(history[0].Origin.Time, period.From)) : null,
        });
        var policy = new AlertPolicy(exercise, Addresses, Districts) { NoticesFrom = period.From };
        using var pipeline = new MonitorPipeline(exercise, database, clock, firstModel, policy, NullLogger.Instance);
        using var listener = pipeline.Alerts.All.Subscribe(message => issued(message, pipeline.Alerts.Messages.Routings(message.Id)));
        using var wakes = pipeline.Alerts.Queued.Subscribe(destination => _due[destination] = true);
        PipelineInput[] first = Shaking is null ? [] : [new ShakingUpdate(Shaking, null)];
        pipeline.Start(
            stimuli => stimuli.Select((stimulus, i) => i == 0 ? [.. first, stimulus] : new[] { stimulus }),
            ExceptionDispatchInfo.Throw);

        var refitter = new EtasRefitter(pipeline, Environment.ProcessorCount, NullLogger.Instance);
        await using var stage = Pace is null ? null : new ReplayStage(pipeline, refitter, Pace);
        if (stage is not null)
        {
            await stage.StartAsync(cancellation);
            Pace!.Set(time: period.From);
            Serving?.Invoke(stage.Url);
        }

        var nextRefit = period.From + RefitInterval;
        foreach (var report in reports.Where(report => report.Origin.Time >= period.From && report.Origin.Time + Delay < period.To))
        {
            await AdvanceAsync(pipeline, clock, report.Origin.Time + Delay, cancellation);
            if (clock.Now >= nextRefit)
            {
                await RefitAsync(pipeline, refitter, new TimeWindow(reports[0].Origin.Time, report.Origin.Time), cancellation);
                nextRefit = clock.Now + RefitInterval;
            }

            await pipeline.Catalog.StoreAsync(new ReportBatch { Reports = [report] }, cancellation);
            RefreshShaking(pipeline, cancellation);
        }

        await AdvanceAsync(pipeline, clock, period.To, cancellation);
        await DeliverAsync(pipeline, cancellation);
        stage?.Exercise.Ended = true;
        var undelivered = pipeline.Outbox.Backlogs();
        await (Ended?.Invoke(undelivered) ?? Task.CompletedTask);
        return undelivered;
    }

    private Coverage Covering(TimeWindow known) =>
        new(Coverage.FileSource, GeoBox.Around(settings.Regions.Select(region => region.Bounds)), settings.Range.MinMagnitude, known);

    /// <summary>Only for a rule that needs the map, since that makes a replay many times slower.</summary>
    private void RefreshShaking(MonitorPipeline pipeline, CancellationToken cancellation)
    {
        if (Shaking is not null && settings.Alerting.Rules.Any(rule => rule.Metric == AlertMetric.Shaking))
        {
            var shaking = _shaking.Refresh(Shaking, pipeline.Latest.Forecasts, pipeline.Clock.GetUtcNow(), null, cancellation);
            pipeline.Post(new ShakingUpdate(Shaking, shaking));
        }
    }

    /// <summary>
    /// Before time moves on, so that no message is overtaken. A destination that fails is tried again with its next message.
    /// </summary>
    private async Task DeliverAsync(MonitorPipeline pipeline, CancellationToken cancellation)
    {
        foreach (var channel in Addresses.Channels.Where(channel => _due.TryRemove(channel.Destination, out _)))
        {
            using var courier = new Courier(channel, pipeline.Outbox, TimeProvider.System, NullLogger.Instance);
            try
            {
                while (await courier.DeliverNextAsync(cancellation))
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

    private async Task RefitAsync(MonitorPipeline pipeline, EtasRefitter refitter, TimeWindow known, CancellationToken cancellation)
    {
        await pipeline.Catalog.StoreAsync(new ReportBatch { Coverage = Covering(known) }, cancellation);
        foreach (var region in settings.Regions)
        {
            refitter.Refit(region, cancellation);
        }
    }

    /// <summary>Between events forecasts only decay, so the timer matters only while an alert is open.</summary>
    private async Task AdvanceAsync(MonitorPipeline pipeline, SteppedClock clock, DateTimeOffset until, CancellationToken cancellation)
    {
        while (clock.Now < until)
        {
            await DeliverAsync(pipeline, cancellation);
            var tick = clock.Now.AddTicks(TickPeriod.Ticks - (clock.Now.UtcTicks % TickPeriod.Ticks));
            var ticks = tick < until && pipeline.Alerts.Open.Count > 0;
            var next = ticks ? tick : until;
            if (Pace is not null)
            {
                // The page's clock runs on meanwhile. Nothing is judged until the next step.
                await Pace.ReachAsync(next, now => clock.Now = now > clock.Now ? now : clock.Now, cancellation);
            }

            cancellation.ThrowIfCancellationRequested();
            clock.Now = next;
            if (ticks)
            {
                pipeline.Post(new ClockTick(pipeline.Alerts.Watches));
                RefreshShaking(pipeline, cancellation);
            }
        }
    }

    private sealed class SteppedClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
