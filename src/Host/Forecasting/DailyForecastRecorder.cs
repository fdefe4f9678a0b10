using Aftershock.Alerting;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Storage;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Forecasting;

/// <summary>
/// Puts each region's forecast for the next 24 hours on record, as soon as the last one has run out. None is issued on stale data,
/// since nobody should have relied on it.
/// </summary>
internal sealed partial class DailyForecastRecorder(MonitorPipeline pipeline, ILogger logger) : BackgroundService
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly Dictionary<string, DateTimeOffset> _coveredUntil = pipeline.Settings.Regions.ToDictionary(
        region => region.Name, region => pipeline.Issued.Latest(region, 1).Select(x => x.Period.To).FirstOrDefault());

    public void IssueDue(Outlook outlook, CancellationToken cancellation)
    {
        foreach (var forecast in outlook.Forecasts.Where(x => !outlook.Stale && x.Time >= _coveredUntil[x.Grid.Region.Name]))
        {
            var region = forecast.Grid.Region;
            var period = new TimeWindow(forecast.Time, forecast.Time + Day);
            try
            {
                // Another node may have issued it.
                _coveredUntil[region.Name] = pipeline.Issued.Latest(region, 1).Select(x => x.Period.To).FirstOrDefault();
                if (!pipeline.Holds(SingletonRole.Of(region)) || forecast.Time < _coveredUntil[region.Name])
                {
                    continue;
                }

                _coveredUntil[region.Name] = period.To;
                var options = new SimulationOptions { Threads = 1, MostEvents = 1_000_000 };
                var count = FullForecast.Of(forecast, new ForecastArea(region), [Day], options, cancellation).Windows[0].Counts[0];
                var issued = new IssuedForecast(
                    period, forecast.Model.Version, outlook.CatalogRevision, count.Expected, count.Low, count.High);
                pipeline.Issued.Add(region, issued);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // A gap in the score is no reason to stop alerting.
                LogNotIssued(logger, region.Name, error.Message);
            }
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    [LoggerMessage(LogLevel.Warning, "Today's forecast for {Region} is not on record: {Reason}")]
    private static partial void LogNotIssued(ILogger logger, string region, string reason);

    private void Run(CancellationToken stop)
    {
        while (true)
        {
            var seen = pipeline.Latest;
            IssueDue(pipeline.Confirmed, stop);
            pipeline.WaitUntil(outlook => !ReferenceEquals(outlook, seen), stop);
        }
    }
}
