using Aftershock.Host.Exports;
using Aftershock.Host.Pipeline;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Api;

/// <summary>Simulated forecasts. One is made at a time, on one thread, so that they cannot crowd out reports and alerts.</summary>
internal static class FullForecastRoutes
{
    private static readonly SemaphoreSlim Turn = new(1);

    public static void MapFullForecasts(this IEndpointRouteBuilder api, MonitorPipeline pipeline)
    {
        api.MapGet(
                "/regions/{name}/full-forecast",
                (string name, string? sequence, string? circle, string? polygon, CancellationToken stop) =>
                    SimulateAsync(pipeline, name, (sequence, circle, polygon), asUsgs: false, stop))
            .Produces<FullForecastView>()
            .ProducesProblem(400)
            .ProducesProblem(404)
            .WithSummary("Chances and ranges from a day to a year, for the region, a sequence, circle=LON,LAT,KM or polygon=LON,LAT,...");
        api.MapGet("/regions/{name}/forecast.json", (string name, string? sequence, CancellationToken stop) =>
                SimulateAsync(pipeline, name, (sequence ?? "largest", null, null), asUsgs: true, stop))
            .Produces<object>()
            .ProducesProblem(400)
            .ProducesProblem(404)
            .WithSummary("A sequence's forecast in the USGS's format. 'sequence' is an event's id; by default, the largest of late");
    }

    private static async Task<IResult> SimulateAsync(
        MonitorPipeline pipeline, string name, (string? Sequence, string? Circle, string? Polygon) asked, bool asUsgs, CancellationToken stop)
    {
        await Turn.WaitAsync(stop);
        try
        {
            var outlook = pipeline.Latest;
            if (outlook.Named(name) is not { } basis)
            {
                return outlook.NoSuchRegion();
            }

            var area = ForecastAreaParser.Read(basis, asked.Sequence, asked.Circle, asked.Polygon is null ? null : ForecastAreaParser.Polygon(asked.Polygon));
            var options = new SimulationOptions { MostEvents = 1_000_000, Threads = 1, HeardUntil = pipeline.Freshness.HeardUntil };
            var forecast = await Task.Factory.StartNew(
                () => FullForecast.Of(basis, area, FullForecast.UsualHorizons, options, stop),
                stop,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
            return Results.Ok(asUsgs ? UsgsForecast.Of(forecast) : FullForecastView.Of(forecast) with
            {
                CatalogRevision = outlook.CatalogRevision,
                Stale = outlook.Stale,
                Exercise = pipeline.Settings.Exercise,
            });
        }
        finally
        {
            Turn.Release();
        }
    }
}
