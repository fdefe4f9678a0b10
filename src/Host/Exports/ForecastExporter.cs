using System.Text.Json;
using Aftershock.Models;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Exports;

/// <summary>Writes a forecast in a chosen format. Only the USGS's format has more than the first window.</summary>
internal static class ForecastExporter
{
    public static void Write(
        Stream stream, ForecastFormat format, FullForecast forecast, SimulationOptions options, CancellationToken cancellation)
    {
        var basis = forecast.Basis;
        var area = forecast.Area;
        var expected = forecast.Windows[0].Counts[0].Expected;
        switch (format)
        {
            case ForecastFormat.Geojson:
                new GridForecastWriter(basis, area, expected).WriteGeoJson(stream, Simulate());
                break;
            case ForecastFormat.CsepGrid:
                new GridForecastWriter(basis, area, expected).WriteCsep(stream);
                break;
            case ForecastFormat.CsepCatalogs:
                CsepCatalogWriter.Write(stream, basis, Simulate(), area);
                break;
            default:
                JsonSerializer.Serialize(stream, UsgsForecast.Create(WithUsualHorizons()), JsonConventions.Options);
                break;
        }

        Continuations Simulate() => Continuations.Of(basis, [basis.Horizon], options, cancellation)[0];

        FullForecast WithUsualHorizons() =>
            forecast.Windows.Count > 1 ? forecast : FullForecast.Of(basis, area, FullForecast.UsualHorizons, options, cancellation);
    }
}
