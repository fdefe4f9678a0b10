using System.Reactive.Linq;
using System.Runtime.ExceptionServices;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Alerts;
using Aftershock.Host.Monitoring;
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

    private readonly HashSet<string> _due = [];
    private readonly ShakingForecaster _shaking = new(Environment.ProcessorCount);

    /// <summary>Times real speed; null is as fast as possible.</summary>
    public double? Speed { get; init; }

    /// <summary>Null keeps the first models throughout.</summary>
    public TimeSpan? RefitInterval { get; init; }

    /// <summary>How long after it happened each earthquake is published.</summary>
    public TimeSpan Delay { get; init; }

    public IReadOnlyList<District> Districts { get; init; } = [];

    /// <summary>Null leaves shaking out of the messages.</summary>
    public ShakingModel? Shaking { get; init; }

    public AddressBook Addresses { get; init; } = AddressBook.Empty;

    /// <summary>Reports before the period are the history. They must be oldest first.</summary>
    /// <returns>What could not be delivered.</returns>
    public async Task<List<Backlog>> RunAsync(
        IReadOnlyList<Report> reports, Action<IMessage, IReadOnlyList<Routing>> issued, CancellationToken cancellation)
    {
        var (clock, exercise) = (new SteppedClock { Now = period.From }, settings with { Exercise = true });
        using var database = Database.InMemory();
        new CatalogRepository(database).Store(new ReportBatch { Reports = [.. reports.Where(report => report.Origin.Time < period.From)] });
        var policy = new AlertPolicy(exercise, Addresses, Districts) { NoticesFrom = period.From };
        using var pipeline = new Pipeline(exercise, database, clock, firstModel, policy, NullLogger.Instance);
        using var listener = pipeline.Alerts.All.Subscribe(message => issued(message, pipeline.Alerts.Messages.Routings(message.Id)));
        using var wakes = pipeline.Alerts.Queued.Subscribe(destination => _due.Add(destination));
        Stimulus[] first = Shaking is null ? [] : [new ShakingUpdate(Shaking, null)];
        pipeline.Start(
            stimuli => stimuli.Select((stimulus, i) => i == 0 ? [.. first, stimulus] : new[] { stimulus }),
            ExceptionDispatchInfo.Throw);

        var refitter = new EtasRefitter(pipeline, Environment.ProcessorCount, NullLogger.Instance);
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
        return pipeline.Outbox.Backlogs();
    }

    /// <summary>Only for a rule that needs the map, since that makes a replay many times slower.</summary>
    private void RefreshShaking(Pipeline pipeline, CancellationToken cancellation)
    {
        if (Shaking is not null && settings.Alerting.Rules.Any(rule => rule.Metric == AlertMetric.Shaking))
        {
            var shaking = _shaking.Refresh(Shaking, pipeline.Latest.Forecasts, pipeline.Clock.GetUtcNow(), null, cancellation);
            pipeline.Prompt(new ShakingUpdate(Shaking, shaking));
        }
    }

    /// <summary>
    /// Before time moves on, so that no message is overtaken. A destination that fails is tried again with its next message.
    /// </summary>
    private async Task DeliverAsync(Pipeline pipeline, CancellationToken cancellation)
    {
        foreach (var channel in Addresses.Channels.Where(channel => _due.Remove(channel.Destination)))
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

    private async Task RefitAsync(Pipeline pipeline, EtasRefitter refitter, TimeWindow known, CancellationToken cancellation)
    {
        var box = GeoBox.Around(settings.Regions.Select(region => region.Bounds));
        var coverage = new Coverage(Coverage.FileSource, box, settings.Range.MinMagnitude, known);
        await pipeline.Catalog.StoreAsync(new ReportBatch { Coverage = coverage }, cancellation);
        foreach (var region in settings.Regions)
        {
            refitter.Refit(region, cancellation);
        }
    }

    /// <summary>Between events forecasts only decay, so the timer matters only while an alert is open.</summary>
    private async Task AdvanceAsync(Pipeline pipeline, SteppedClock clock, DateTimeOffset until, CancellationToken cancellation)
    {
        while (clock.Now < until)
        {
            await DeliverAsync(pipeline, cancellation);
            var tick = clock.Now.AddTicks(TickPeriod.Ticks - (clock.Now.UtcTicks % TickPeriod.Ticks));
            var ticks = tick < until && pipeline.Alerts.Open.Count > 0;
            var next = ticks ? tick : until;
            if (Speed is { } speed)
            {
                await Task.Delay(
                    TimeSpan.FromMilliseconds(Math.Min(int.MaxValue, (next - clock.Now).TotalMilliseconds / speed)), cancellation);
            }

            cancellation.ThrowIfCancellationRequested();
            clock.Now = next;
            if (ticks)
            {
                pipeline.Prompt(new Tick(pipeline.Alerts.Watches));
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
