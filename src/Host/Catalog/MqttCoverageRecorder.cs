using System.Data.Common;
using Aftershock.Host.Pipeline;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Catalog;

/// <summary>Where the MQTT feed is declared complete, records the time spent listening to it as covered.</summary>
internal sealed class MqttCoverageRecorder(MonitorPipeline pipeline, IMqttLink mqtt) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(30);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var box = GeoBox.Around(pipeline.Settings.Regions.Select(region => region.Bounds));
        using var timer = new PeriodicTimer(Period, pipeline.Clock);
        var since = Listening();
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            var until = Listening();

            // A longer step means that the machine was asleep.
            if (until - since <= 2 * Period)
            {
                var coverage = new Coverage(
                    Coverage.MqttSource, box, pipeline.Settings.Range.MinMagnitude, new TimeWindow(since!.Value, until!.Value));
                await RecordAsync(coverage, stoppingToken);
            }

            since = until;
        }
    }

    private DateTimeOffset? Listening() => mqtt.IsConnected ? pipeline.Clock.GetUtcNow() : null;

    private async Task RecordAsync(Coverage coverage, CancellationToken cancellation)
    {
        try
        {
            await pipeline.Catalog.StoreAsync(new ReportBatch { Coverage = coverage }, cancellation);
        }
        catch (DbException)
        {
            // While nothing can be stored no report is either, so a gap is the truth.
        }
    }
}
