using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Reports;

/// <summary>Shaking forecasts for some sites, at a series of times. The maps show the last forecast.</summary>
internal sealed class ShakingAnalysis(
    List<(DateTimeOffset At, ShakingForecast Forecast)> series, Region region, List<Site> sites, double vs30, Tectonics tectonics)
    : IAnalysis
{
    /// <summary>Whether a time was given without a zone.</summary>
    public bool AssumedUtc { get; init; }

    public AnalysisReport ToReport() => new("Shaking forecast", [.. Warnings()], Tables(), Maps());

    public object ToJson() => new
    {
        vs30,
        forecasts = series.Select(x => new
        {
            x.At,
            sites = sites.Select(site => new
            {
                site.Name,
                site.Place.Longitude,
                site.Place.Latitude,
                chances = x.Forecast.Field.At(site.Place),
            }),
        }),
        warnings = Warnings(),
    };

    private IEnumerable<string> Warnings()
    {
        if (AssumedUtc)
        {
            yield return "--at has no time zone, and is taken as UTC";
        }

        if (tectonics is { Slab: null, Trenches: null })
        {
            yield return "with neither --slab nor --trenches every source is crustal, up to M7.8";
        }

        foreach (var site in sites.Where(site => !region.Contains(site.Place)))
        {
            yield return $"{site.Name} is outside the region, so its chances leave out earthquakes near it; widen --region";
        }
    }

    private IEnumerable<ReportSection> Tables()
    {
        yield return new Paragraph(
            $"The chance in percent of each intensity or more, on ground of {vs30} m/s, with the long-term chance in brackets.");
        foreach (var site in sites)
        {
            yield return new Heading(site.Name);
            yield return Table.Create(
                ["from", "MMI", "day", "week", "month"],
                series.SelectMany(x => x.Forecast.Field.At(site.Place).GroupBy(cell => cell.Mmi).Select(row => (string[])
                [
                    $"{x.At.UtcDateTime:yyyy-MM-dd HH:mm}Z", Mercalli.Roman(row.Key),
                    .. row.Select(cell => $"{Percent(cell.Probability)} ({Percent(cell.UsualProbability)})"),
                ])));
        }

        static string Percent(double probability) => $"{(100 * probability).ToSignificant(2):0.#####}";
    }

    private IEnumerable<ReportSection> Maps()
    {
        var last = series[^1];
        foreach (var mmi in ShakingKernel.Intensities)
        {
            var map = last.Forecast.Map(region, mmi, ShakingForecast.Horizons[1], x => x.Probability);
            var caption = $"The chance of MMI {Mercalli.Roman(mmi)} or more in the week from {last.At.ToIso()}.";
            yield return new MapCharts(region).Heatmap($"shaking-mmi{mmi}", caption, map, "chance", 3);
            yield return DataFiles.GeoJson($"shaking-mmi{mmi}", "probability", map);
        }
    }
}
