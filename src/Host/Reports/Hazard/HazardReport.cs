using Aftershock.Host.Layers;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using ScottPlot;

namespace Aftershock.Host.Reports;

/// <summary>A hazard analysis as tables, plots and files.</summary>
internal sealed class HazardReport(HazardAnalysis analysis, LayerSet layers)
{
    private const int MaxModelComparisons = 4;

    private static readonly Color[] Colours =
        [Charts.Blue, Charts.Orange, Charts.Green, Color.FromHex("#cc79a7"), Color.FromHex("#e69f00"), Charts.Grey];

    private string TargetText => $"{analysis.Target.Probability:0.##%} in {analysis.Target.Years:0.##} years";

    public AnalysisReport Create(IReadOnlyList<string> warnings) => new("Seismic hazard", warnings, Summary(), Details());

    private IEnumerable<ReportSection> Summary()
    {
        var sources = analysis.Sources;
        var method = analysis.Method;
        yield return new Paragraph(ReportText.DescribeSelection(sources.Events, analysis.Range, analysis.Region, analysis.Period));
        yield return new Paragraph(
            $"Declustering ({method.Declustering.Label()}) leaves {sources.IndependentEvents:N0}. b is {sources.B:F2}. "
            + $"The sources release {sources.MomentNmPerYear:0.0e0} N m a year.");
        yield return new Paragraph(sources.Geodesy is { Fit: var fit } geodesy
            ? $"Rates are weighted by the strain at {fit.Stations.Count} GPS stations, "
                + $"which stores {geodesy.TotalNmPerYear(analysis.Region):0.0e0} N m a year. "
                + $"A station left out is missed by {fit.LeaveOneOutMmPerYear:F1} mm a year; {fit.Outliers.Count} outliers were dropped."
            : "Rates are from seismicity alone, without GPS data.");
        yield return new Heading($"Peak ground acceleration in g, {TargetText}, on ground of {method.Vs30} m/s");
        yield return Table.Create(
            ["site", "PGA", "MMI", .. LogicTree.Models.Select(model => model.Name)],
            analysis.Sites.Select(x => (string[])
            [
                x.Site.Name, $"{analysis.Pga(x.Curve):F2}", $"{Mercalli.FromPga(analysis.Pga(x.Curve)):F1}",
                .. x.ByModel.Select(m => $"{analysis.Pga(m.Curve):F2}"),
            ]));
    }

    private IEnumerable<ReportSection> Details()
    {
        var maps = new MapCharts(analysis.Region) { Overlay = DrawTrenchesAndSites };
        yield return new Heading("Hazard");
        yield return maps.Heatmap("hazard-map", $"Peak ground acceleration with a chance of {TargetText}.", analysis.Map, "PGA, g", null);
        yield return CurvePlot("hazard-curves", "The hazard curve of each site.", analysis.Sites.Select(x => (x.Site.Name, x.Curve)));
        foreach (var (index, x) in analysis.Sites.Take(MaxModelComparisons).Index())
        {
            var curves = x.ByModel.Select(m => (m.Model.Name, m.Curve));
            yield return CurvePlot($"models-{index + 1}", $"{x.Site.Name} under each ground-motion model alone.", curves);
        }

        yield return new Heading("Sources");
        var basis = analysis.Sources.Geodesy is null ? "" : ", times the normalised moment rate";
        yield return maps.Heatmap(
            "source-rates",
            $"Smoothed independent earthquakes of Mw {analysis.Range.MinMagnitude} and above{basis}.",
            analysis.Sources.Rates,
            "a year in a 0.1° cell",
            3);
        if (analysis.Sources.Geodesy is { } geodesy)
        {
            var stations = new MapCharts(analysis.Region)
            {
                Overlay = plot => plot.Dots(geodesy.Fit.Stations.Select(x => maps.Position(x.Place)), Charts.Blue, 3),
            };
            const string Caption = "The larger principal strain rate, with the GPS stations. Blank where unknown.";
            yield return stations.Heatmap("strain-rate", Caption, geodesy.Strain, "a year", 2);
            yield return DataFiles.GeoJson("strain-rate", "strainPerYear", geodesy.Strain);
        }

        var models = analysis.Method.Models;
        yield return new Heading("Ground-motion models");
        yield return Table.Create(
            ["model", "weight: crust", "subduction", "range"],
            LogicTree.Models.Select(x =>
                new[] { x.Citation, Weight(models.Crustal, x), Weight(models.Subduction, x), x.Range }));
        yield return new Paragraph($"This is a study, not a building code. {string.Join(". ", layers.Credits)}");
        foreach (var file in Files())
        {
            yield return file;
        }

        static string Weight(IEnumerable<(IGroundMotionModel Model, double Weight)> tree, IGroundMotionModel model) =>
            $"{tree.Where(x => x.Model == model).Sum(x => x.Weight):0.##}";
    }

    private IEnumerable<Attachment> Files()
    {
        var map = analysis.Map;
        var cells = analysis.Map.Cells;
        yield return DataFiles.GeoJson("hazard-map", "pga", map);
        yield return DataFiles.GeoJson("source-rates", "perYear", analysis.Sources.Rates);
        yield return DataFiles.Csv(
            "hazard-map",
            ["longitude", "latitude", "pga"],
            Enumerable.Range(0, cells.Count).Where(i => double.IsFinite(map.Values[i]))
                .Select(i => new object?[] { cells.Centre(i).Longitude, cells.Centre(i).Latitude, map.Values[i].ToSignificant(3) }));
        yield return DataFiles.Csv(
            "hazard-curves",
            ["site", "pga", "annualRate", "probability", .. LogicTree.Models.Select(model => model.Name)],
            analysis.Sites.SelectMany(x => HazardCurve.LevelsG.Select((pga, i) => (object?[])
            [
                x.Site.Name, pga, x.Curve.PerYear[i].ToSignificant(4),
                HazardCurve.Chance(x.Curve.PerYear[i], analysis.Target.Years).ToSignificant(4),
                .. x.ByModel.Select(model => (object)model.Curve.PerYear[i].ToSignificant(4)),
            ])));
    }

    private void DrawTrenchesAndSites(Plot plot)
    {
        var map = new MapCharts(analysis.Region);
        map.DrawLines(plot, layers.ByName.GetValueOrDefault(PublicLayer.Trenches.Name)?.Shapes ?? new Shapes([]), Charts.Ink);
        plot.Dots(analysis.Places.Select(site => map.Position(site.Place)), Charts.Blue, 8);
    }

    private Figure CurvePlot(string name, string caption, IEnumerable<(string Label, HazardCurve Curve)> curves) => Charts.Draw(
        name,
        $"{caption} The dashed line is {TargetText}.",
        "Peak ground acceleration, g",
        $"Chance of exceedance in {analysis.Target.Years:0.##} years",
        plot =>
        {
            foreach (var (index, (label, curve)) in curves.Index())
            {
                var points = HazardCurve.LevelsG.Zip(curve.PerYear, (pga, rate) =>
                    (Math.Log10(pga), Math.Log10(Math.Max(1e-12, HazardCurve.Chance(rate, analysis.Target.Years)))));
                plot.Line(points, Colours[index % Colours.Length], label);
            }

            var line = Math.Log10(analysis.Target.Probability);
            plot.Line([(-2, line), (0.7, line)], Charts.Ink, dashed: true);
            plot.Axes.SetLimits(-2, 0.7, Math.Min(-3, line - 1), 0.1);
            plot.Axes.Bottom.ShowPowersOfTen();
            plot.Axes.Left.ShowPowersOfTen();
            plot.ShowLegend(Alignment.LowerLeft);
        });
}
