using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Exports;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Models.Simulation;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>Simulated forecasts. One is made at a time, on one thread, so that they cannot crowd out reports and alerts.</summary>
internal sealed class FullForecastRoutes(
    CurrentForecasts forecasts,
    DataFreshnessProvider freshness,
    IOptions<MonitorSettings> options) : IRoutes
{
    private static readonly SemaphoreSlim OneAtATime = new(1);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(
                "/regions/{name}/full-forecast",
                (string name, string? sequence, string? circle, string? polygon, CancellationToken stop) =>
                    SimulateAsync(name, (sequence, circle, polygon), asUsgs: false, stop))
            .Produces<FullForecastView>()
            .ProducesProblem(400)
            .ProducesProblem(404)
            .WithSummary("Chances and ranges from a day to a year, for the region, a sequence, circle=LON,LAT,KM or polygon=LON,LAT,...");
        routes.MapGet("/regions/{name}/forecast.json", (string name, string? sequence, CancellationToken stop) =>
                SimulateAsync(name, (sequence ?? "largest", null, null), asUsgs: true, stop))
            .Produces<object>()
            .ProducesProblem(400)
            .ProducesProblem(404)
            .WithSummary("A sequence's forecast in the USGS's format. 'sequence' is an event's id; by default, the largest of late");
    }

    private async Task<IResult> SimulateAsync(
        string name, (string? Sequence, string? Circle, string? Polygon) asked, bool asUsgs, CancellationToken stop)
    {
        await OneAtATime.WaitAsync(stop);
        try
        {
            var outlook = forecasts.Latest;
            if (outlook.FindRegion(name) is not { } basis)
            {
                return outlook.NoSuchRegion();
            }

            var polygon = asked.Polygon is null ? null : ForecastAreaParser.ParsePolygon(asked.Polygon);
            var area = ForecastAreaParser.Parse(basis, asked.Sequence, asked.Circle, polygon);
            area = asUsgs ? area.WithoutZone() : area;
            var completeUntil = freshness.Current.CompleteUntil;
            var simulation = new SimulationOptions { MostEvents = 1_000_000, Threads = 1, HeardUntil = completeUntil };
            var forecast = await DedicatedThread.RunAsync(
                () => FullForecast.Of(basis, area, FullForecast.UsualHorizons, simulation, stop), stop);
            return Results.Ok(asUsgs ? UsgsForecast.Create(forecast) : FullForecastView.From(forecast) with
            {
                CatalogRevision = outlook.CatalogRevision,
                Stale = outlook.Stale,
                Exercise = options.Value.Exercise,
            });
        }
        finally
        {
            OneAtATime.Release();
        }
    }
}
