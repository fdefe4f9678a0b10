using System.Reactive.Linq;
using System.Runtime.ExceptionServices;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Monitoring;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Logging.Abstractions;

namespace Aftershock.Host.Exercises;

/// <summary>
/// Runs the pipeline over a past period, on one thread and a clock that steps from event to event, so the same input always
/// gives the same messages. They are marked as an exercise and are delivered nowhere.
/// </summary>
internal sealed class Replay(MonitorSettings settings, Func<Region, RegionModel> firstModel, TimeWindow period)
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMinutes(30);

    /// <summary>Times real speed; null is as fast as possible.</summary>
    public double? Speed { get; init; }

    /// <summary>Null keeps the first models throughout.</summary>
    public TimeSpan? RefitInterval { get; init; }

    /// <summary>Reports before the period are the history. They must be oldest first.</summary>
    public async Task RunAsync(IReadOnlyList<Report> reports, Action<AlertMessage> issued, CancellationToken cancellation)
    {
        var clock = new SteppedClock { Now = period.From };
        using var database = Database.InMemory();
        new CatalogRepository(database).Store(new ReportBatch { Reports = [.. reports.Where(report => report.Origin.Time < period.From)] });
        using var pipeline = new Pipeline(settings with { Exercise = true }, database, clock, firstModel, [], NullLogger.Instance);
        using var listener = pipeline.Alerts.Issued.Subscribe(issued);
        pipeline.Start(stimuli => stimuli.Select(stimulus => new[] { stimulus }), ExceptionDispatchInfo.Throw);

        var refitter = new EtasRefitter(pipeline, Environment.ProcessorCount, NullLogger.Instance);
        var nextRefit = period.From + RefitInterval;
        foreach (var report in reports.Where(report => period.Contains(report.Origin.Time)))
        {
            await AdvanceAsync(pipeline, clock, report.Origin.Time, cancellation);
            if (clock.Now >= nextRefit)
            {
                await RefitAsync(pipeline, refitter, new TimeWindow(reports[0].Origin.Time, clock.Now), cancellation);
                nextRefit = clock.Now + RefitInterval;
            }

            await pipeline.Catalog.StoreAsync(new ReportBatch { Reports = [report] }, cancellation);
        }

        await AdvanceAsync(pipeline, clock, period.To, cancellation);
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
                pipeline.Prompt(new Tick());
            }
        }
    }

    private sealed class SteppedClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
