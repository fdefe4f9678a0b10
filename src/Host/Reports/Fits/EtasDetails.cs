using Aftershock.Host.Common;
using Aftershock.Models;
using Aftershock.Models.Etas.Analysis;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using ScottPlot;

namespace Aftershock.Host.Reports;

/// <summary>The plots, maps and per-event results of an ETAS fit.</summary>
internal static class EtasDetails
{
    private const string RateUnit = "events per day and km²";

    public static IEnumerable<ReportSection> Create(
        EtasFit fit, Residuals residuals, MagnitudeSummary magnitudes, IEnumerable<ReportSection> maps, CancellationToken cancellation)
    {
        yield return magnitudes.Plot();
        foreach (var section in maps.Concat(ResidualPlots(fit, residuals)).Concat(ParentTables(fit, residuals, cancellation)))
        {
            yield return section;
        }

        yield return new Heading("The catalogue");
        foreach (var section in CatalogCharts.Create(fit.Data.Region, fit.Data.Targets))
        {
            yield return section;
        }
    }

    public static IEnumerable<ReportSection> Maps(EtasFit fit, DateTimeOffset time, CancellationToken cancellation)
    {
        var maps = EtasMaps.Of(fit, time, cancellation);
        var charts = new MapCharts(fit.Data.Region);
        (string Name, string Caption, CellMap Map)[] fields =
        [
            ("background", "The background rate: events that nothing triggered.", maps.Background),
            ("total", "The total rate: all events, smoothed alike.", maps.Total),
            ("clustering", "The clustering coefficient: the share of events that were triggered.", maps.Clustering),
            ("intensity", $"The intensity at {time.ToIso()}.", maps.Intensity),
        ];
        yield return new Heading("Maps");
        foreach (var (name, caption, map) in fields)
        {
            var isShare = map == maps.Clustering;
            yield return charts.Heatmap(name, caption, map, isShare ? "share triggered" : RateUnit, isShare ? null : 3);
            yield return DataFiles.GeoJson(name, isShare ? "coefficient" : "ratePerDayPerKm2", map);
        }

        yield return new Heading("Hotspots");
        var separationKm = 10 * 111.0 / maps.Total.Cells.CellsPerDegree;
        yield return Table.Create(
            ["map", "place", "latitude", "longitude", RateUnit],
            fields.Where(x => x.Map != maps.Clustering).SelectMany(x => x.Map.Peaks(2 * separationKm).Take(5).Select(peak => new[]
            {
                x.Name, EmbeddedResources.Gazetteer.Describe(peak.Place),
                $"{peak.Place.Latitude:F2}", $"{peak.Place.Longitude:F2}", $"{peak.Value:0.0e0}",
            })));
    }

    private static IEnumerable<ReportSection> ResidualPlots(EtasFit fit, Residuals residuals)
    {
        var times = residuals.TransformedTimes;
        var events = fit.Data.Targets;
        yield return new Heading("Residuals");
        yield return Charts.Draw(
            "residuals",
            "Events observed against events expected. A good model stays between the dashed 95 percent lines.",
            "Transformed time (events expected)",
            "Events observed",
            plot =>
            {
                // The 5 percent point of the Kolmogorov-Smirnov statistic, in events.
                var band = 1.358 * Math.Sqrt(times.Count);
                plot.Line([(0, band), (residuals.Expected, times.Count + band)], Charts.Grey, dashed: true);
                plot.Line([(0, -band), (residuals.Expected, times.Count - band)], Charts.Grey, dashed: true);
                plot.Line(times.Select((time, j) => (time, j + 1.0)), Charts.Blue);
            });
        var (label, position) = CatalogCharts.TimeAxis(events[0].Time, events[^1].Time);
        yield return Charts.Draw("cumulative", "The count through time, observed and expected.", label, "Events", plot =>
        {
            plot.Line(events.Select((quake, j) => (position(quake.Time), j + 1.0)), Charts.Blue, "observed");
            plot.Line(events.Select((quake, j) => (position(quake.Time), times[j])), Charts.Orange, "expected");
            plot.ShowLegend(Alignment.UpperLeft);
        });
    }

    private static IEnumerable<ReportSection> ParentTables(EtasFit fit, Residuals residuals, CancellationToken cancellation)
    {
        var parentage = Parentage.Of(fit, cancellation);
        var parents = parentage
            .Where(x => x.ParentProbability > x.BackgroundProbability)
            .CountBy(x => x.Parent!)
            .OrderByDescending(x => x.Value);
        yield return new Heading("Parents");
        yield return new Paragraph(
            "The earthquakes that are most often the likeliest origin of another. The file has every event's probabilities.");
        yield return Table.Create(
            ["time", "magnitude", "place", "children"],
            parents.Take(8).Select(x => new[]
            {
                x.Key.Time.ToIso(), $"{x.Key.Magnitude:0.0#}", EmbeddedResources.Gazetteer.Describe(x.Key.Epicentre), $"{x.Value}",
            }));
        yield return DataFiles.Csv(
            "events",
            [
                "id", "time", "latitude", "longitude", "depth",
                "magnitude", "backgroundProbability", "parentId", "parentProbability", "transformedTime",
            ],
            parentage.Select((x, j) => new object?[]
            {
                x.Event.Id, x.Event.Time, x.Event.Epicentre.Latitude, x.Event.Epicentre.Longitude, x.Event.DepthKm, x.Event.Magnitude,
                x.BackgroundProbability.ToSignificant(5), x.Parent?.Id, x.ParentProbability.ToSignificant(5),
                Math.Round(residuals.TransformedTimes[j], 4),
            }));
    }
}
