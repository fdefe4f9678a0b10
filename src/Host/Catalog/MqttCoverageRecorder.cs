using System.Data.Common;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Catalog;

/// <summary>Where the MQTT feed is declared complete, records the time spent listening to it as covered.</summary>
internal sealed class MqttCoverageRecorder(IMqttLink mqtt, IReportSink sink, IOptions<MonitorSettings> options, TimeProvider clock)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(30);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var box = GeoBox.Around(options.Value.Regions.Select(region => region.Bounds));
        using var timer = new PeriodicTimer(Period, clock);
        var since = NowIfConnected();
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            var until = NowIfConnected();

            // A longer step means that the machine was asleep.
            if (until - since <= 2 * Period)
            {
                var coverage = new Coverage(
                    Coverage.MqttSource, box, options.Value.Range.MinMagnitude, new TimeWindow(since!.Value, until!.Value));
                await RecordAsync(coverage, stoppingToken);
            }

            since = until;
        }
    }

    private DateTimeOffset? NowIfConnected() => mqtt.IsConnected ? clock.GetUtcNow() : null;

    private async Task RecordAsync(Coverage coverage, CancellationToken cancellation)
    {
        try
        {
            await sink.StoreAsync(new ReportBatch { Coverage = coverage }, cancellation);
        }
        catch (DbException)
        {
            // While nothing can be stored no report is either, so a gap is the truth.
        }
    }
}
