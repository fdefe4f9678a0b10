using Aftershock.Models.Forecasts;
using Aftershock.Models.Simulation;
using static System.FormattableString;

namespace Aftershock.Host.Exports;

/// <summary>Writes simulated catalogues as a CSEP catalogue-based forecast.</summary>
internal static class CsepCatalogWriter
{
    /// <summary>The model has no depths, so all events get this one.</summary>
    private const double DepthKm = 10;

    public static void Write(Stream stream, RegionForecast forecast, Continuations simulations, ForecastArea area)
    {
        var catalogs = simulations.Run(events => events.Where(x => area.Contains(x.Place)).OrderBy(x => x.Days).ToArray()).Results;
        var depthKm = Math.Min(DepthKm, forecast.Model.Range.MaxDepthKm);
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("lon,lat,mag,time_string,depth,catalog_id,event_id");
        foreach (var (id, events) in catalogs.Index())
        {
            // An empty catalogue has a line too, or the reader would miscount them.
            if (events.Length == 0)
            {
                writer.WriteLine(Invariant($",,,,,{id},"));
            }

            foreach (var (number, (days, place, magnitude)) in events.Index())
            {
                var time = Invariant($"{forecast.Time.AddDays(days).UtcDateTime:yyyy-MM-ddTHH:mm:ss.ffffff}");
                var floored = Math.Floor((magnitude * 100) + 1e-6) / 100;
                writer.WriteLine(Invariant($"{place.Longitude:F4},{place.Latitude:F4},{floored:F2},{time},{depthKm},{id},{number}"));
            }
        }
    }
}
