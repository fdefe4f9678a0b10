using Aftershock.Alerting;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Simulation;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Forecasting;

/// <summary>
/// Stores each region's forecast for the next 24 hours, as soon as the last one has run out, so that it can be scored later.
/// None is stored on stale data, since nobody should have relied on it.
/// </summary>
internal sealed partial class DailyForecastRecorder(
    CurrentForecasts forecasts,
    IssuedForecastRepository repository,
    NodeRoles roles,
    IOptions<MonitorSettings> options,
    ILogger<DailyForecastRecorder> logger) : BackgroundService
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly Dictionary<Region, DateTimeOffset> _recordedUntil =
        options.Value.Regions.ToDictionary(region => region, region => ReadRecordedUntil(repository, region));

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        forecasts.Updates.ForEachLatestAsync(_ => RecordDueAsync(forecasts.Confirmed, stoppingToken), stoppingToken);

    private static DateTimeOffset ReadRecordedUntil(IssuedForecastRepository repository, Region region) =>
        repository.Latest(region, 1).Select(x => x.Period.To).FirstOrDefault();

    [LoggerMessage(LogLevel.Warning, "Today's forecast for {Region} is not on record: {Reason}")]
    private static partial void LogNotRecorded(ILogger logger, Exception error, string region, string reason);

    private async Task RecordDueAsync(Outlook outlook, CancellationToken cancellation)
    {
        foreach (var forecast in outlook.Forecasts.Where(x => !outlook.Stale && x.Time >= _recordedUntil[x.Grid.Region]))
        {
            try
            {
                await DedicatedThread.RunAsync(() => Record(forecast, outlook.CatalogRevision, cancellation), cancellation);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // A gap in the score is no reason to stop alerting.
                LogNotRecorded(logger, error, forecast.Grid.Region.Name, error.Message);
            }
        }
    }

    private void Record(RegionForecast forecast, long catalogRevision, CancellationToken cancellation)
    {
        // Another node may have stored it.
        var region = forecast.Grid.Region;
        _recordedUntil[region] = ReadRecordedUntil(repository, region);
        if (!roles.Owns(region) || forecast.Time < _recordedUntil[region])
        {
            return;
        }

        var period = new TimeWindow(forecast.Time, forecast.Time + Day);
        _recordedUntil[region] = period.To;
        var simulation = new SimulationOptions { Threads = 1, MostEvents = 1_000_000 };
        var count = FullForecast.Of(forecast, new ForecastArea(region), [Day], simulation, cancellation).Windows[0].Counts[0];
        repository.Add(region, new IssuedForecast(period, forecast.Model.Version, catalogRevision, count.Expected, count.Low, count.High));
    }
}
