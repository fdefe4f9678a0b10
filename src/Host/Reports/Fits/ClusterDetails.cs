using Aftershock.Host.Common;
using Aftershock.Host.Layers;
using Aftershock.Models.Clusters;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using ScottPlot;

namespace Aftershock.Host.Reports;

/// <summary>The maps and plots of a cluster fit.</summary>
internal static class ClusterDetails
{
    private static readonly (Color Colour, string Name)[] LayerColours =
        [(Charts.Green, "green"), (Charts.Blue, "blue"), (Charts.Ink, "black"), (Charts.Grey, "grey")];

    public static IEnumerable<ReportSection> Create(
        ClusterFit fit, EtasData data, LayerSet layers, CellMap map, IReadOnlyList<HotspotDocument> hotspots,
        Lazy<ClusterAssessment> assessment)
    {
        var maps = new MapCharts(fit.Region);
        var layerLegend =
            string.Concat(layers.Covariates.Select((x, i) => $" The {x.Name} layer is {LayerColours[i % LayerColours.Length].Name}."))
            + string.Concat(layers.Credits.Select(credit => $" {credit}."));
        var rates = map with { Values = [.. map.Values.Select(value => value / data.ObservedDays)] };
        yield return new Heading("Maps");
        yield return new MapCharts(fit.Region) { Overlay = DrawLayers }
            .Epicentres("catalog-map", $"Epicentres.{layerLegend}", data.Targets);
        yield return new MapCharts(fit.Region) { Overlay = DrawHotspots }
            .Heatmap(
                "intensity", "The fitted long-term rate, with its hotspots numbered as in the table.",
                rates, "events per day and km²", 2.5);
        yield return DataFiles.GeoJson("intensity", "ratePerDayPerKm2", rates);
        yield return DataFiles.Csv(
            "hotspots",
            ["place", "latitude", "longitude", "ratePerDayPerKm2", "timesMean"],
            hotspots.Select(x => new object?[] { x.Place, x.Latitude, x.Longitude, x.RatePerDayPerKm2, x.TimesMean }));

        yield return new Heading("Assessment");
        foreach (var covariate in layers.Covariates)
        {
            yield return ProfilePlot(covariate.Name, DistanceProfile.Of(fit, covariate.Name));
        }

        var (envelope, pValue) = assessment.Value;
        yield return EnvelopePlot(envelope);
        yield return new Paragraph($"Against patterns simulated from the whole model, the quadrat test gives p = {pValue:F3}.");
        yield return DataFiles.Csv(
            "k-function",
            ["distanceKm", "observed", "model", "low", "high"],
            envelope.Select(x => new object?[] { x.DistanceKm, x.Observed, x.Model, x.Low, x.High }));

        void DrawLayers(Plot plot)
        {
            foreach (var (i, covariate) in layers.Covariates.Index())
            {
                maps.DrawLines(plot, covariate.Shapes.Near(fit.Region.Bounds), LayerColours[i % LayerColours.Length].Colour);
            }
        }

        void DrawHotspots(Plot plot)
        {
            foreach (var (i, hotspot) in hotspots.Index())
            {
                var (x, y) = maps.Position(new GeoPoint(hotspot.Latitude, hotspot.Longitude));
                plot.Dots([(x, y)], Colors.White, 15);
                var label = plot.Add.Text($"{i + 1}", x, y);
                label.LabelFontSize = 10;
                label.LabelAlignment = Alignment.MiddleCenter;
                label.LabelFontColor = Charts.Ink;
            }
        }
    }

    private static Figure ProfilePlot(string name, IReadOnlyList<ProfilePoint> points) => Charts.Draw(
        $"distance-{name}",
        $"Intensity against the distance to the nearest {name}. "
            + "The band is the 95 percent range were the events independent; clusters widen it.",
        $"Distance to the nearest {name}, km",
        "Events per 10,000 km²",
        plot =>
        {
            plot.Band(points.Select(x => (x.DistanceKm, 1e4 * x.Low, 1e4 * x.High)));
            plot.Line(points.Select(x => (x.DistanceKm, 1e4 * x.Observed)), Charts.Ink, "nonparametric");
            plot.Line(points.Select(x => (x.DistanceKm, 1e4 * x.Fitted)), Charts.Orange, "fitted");
            plot.ShowLegend(Alignment.UpperRight);
        });

    private static Figure EnvelopePlot(IReadOnlyList<EnvelopePoint> points) => Charts.Draw(
        "k-function",
        "The inhomogeneous K-function, with the middle 95 percent of simulations. "
            + "A jump is a pair of events where the trend expects almost none.",
        "Distance, km",
        "K, km²",
        plot =>
        {
            plot.Band(points.Select(x => (x.DistanceKm, Log(x.Low), Log(x.High))));
            plot.Line(points.Select(x => (x.DistanceKm, Log(x.Observed))), Charts.Ink, "observed");
            plot.Line(points.Select(x => (x.DistanceKm, Log(x.Model))), Charts.Orange, "model");
            plot.Line(
                points.Select(x => (x.DistanceKm, Log(Math.PI * x.DistanceKm * x.DistanceKm))),
                Charts.Grey, "without clusters", dashed: true);
            plot.Axes.Left.ShowPowersOfTen();
            plot.ShowLegend(Alignment.LowerRight);

            double Log(double value) => Math.Log10(Math.Max(value, points[0].DistanceKm * points[0].DistanceKm));
        });
}
