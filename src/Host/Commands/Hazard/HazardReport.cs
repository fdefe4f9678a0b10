using Aftershock.Host.Layers;
using Aftershock.Host.Reports;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using ScottPlot;

namespace Aftershock.Host.Commands;

/// <summary>A hazard study as tables, plots and files.</summary>
internal sealed class HazardReport(HazardStudy study, LayerSet layers)
{
    private const int MostComparisons = 4;

    private static readonly Color[] Colours =
        [Charts.Blue, Charts.Orange, Charts.Green, Color.FromHex("#cc79a7"), Color.FromHex("#e69f00"), Charts.Grey];

    private string Target => $"{study.Target.Chance:0.##%} in {study.Target.Years:0.##} years";

    public AnalysisReport Document() => new("Seismic hazard", study.Warnings, Summary(), Details());

    private IEnumerable<ReportSection> Summary()
    {
        var sources = study.Sources;
        var method = study.Method;
        yield return new Paragraph(ReportText.DescribeSelection(sources.Events, study.Range, study.Region, study.Period));
        yield return new Paragraph(
            $"Declustering ({method.Declustering.Label()}) leaves {sources.IndependentEvents:N0}. b is {sources.B:F2}. "
            + $"The sources release {sources.MomentNmPerYear:0.0e0} N m a year.");
        yield return new Paragraph(sources.Geodesy is { Fit: var fit } geodesy
            ? $"Rates are weighted by the strain at {fit.Stations.Count} GPS stations, "
                + $"which stores {geodesy.TotalNmPerYear(study.Region):0.0e0} N m a year. "
                + $"A station left out is missed by {fit.LeaveOneOutMmPerYear:F1} mm a year; {fit.Outliers.Count} outliers were dropped."
            : "Rates are from seismicity alone, without GPS data.");
        yield return new Heading($"Peak ground acceleration in g, {Target}, on ground of {method.Vs30} m/s");
        yield return Table.Of(
            ["site", "PGA", "MMI", .. LogicTree.Models.Select(model => model.Name)],
            study.Sites.Select(x => (string[])
            [
                x.Site.Name, $"{study.Pga(x.Curve):F2}", $"{Mercalli.FromPga(study.Pga(x.Curve)):F1}",
                .. x.ByModel.Select(m => $"{study.Pga(m.Curve):F2}"),
            ]));
    }

    private IEnumerable<ReportSection> Details()
    {
        var maps = new MapCharts(study.Region);
        maps = new MapCharts(study.Region) { Overlay = Marks(maps) };
        yield return new Heading("Hazard");
        yield return maps.Field("hazard-map", $"Peak ground acceleration with a chance of {Target}.", study.Map, "PGA, g", null);
        yield return Curves("hazard-curves", "The hazard curve of each site.", study.Sites.Select(x => (x.Site.Name, x.Curve)));
        foreach (var (index, x) in study.Sites.Take(MostComparisons).Index())
        {
            var curves = x.ByModel.Select(m => (m.Model.Name, m.Curve));
            yield return Curves($"models-{index + 1}", $"{x.Site.Name} under each ground-motion model alone.", curves);
        }

        yield return new Heading("Sources");
        var basis = study.Sources.Geodesy is null ? "" : ", times the normalised moment rate";
        yield return maps.Field(
            "source-rates",
            $"Smoothed independent earthquakes of Mw {study.Range.MinMagnitude} and above{basis}.",
            study.Sources.Rates,
            "a year in a 0.1° cell",
            3);
        if (study.Sources.Geodesy is { } geodesy)
        {
            var stations = new MapCharts(study.Region)
            {
                Overlay = plot => plot.Dots(geodesy.Fit.Stations.Select(x => maps.Position(x.Place)), Charts.Blue, 3),
            };
            const string Caption = "The larger principal strain rate, with the GPS stations. Blank where unknown.";
            yield return stations.Field("strain-rate", Caption, geodesy.Strain, "a year", 2);
            yield return DataFiles.GeoJson("strain-rate", "strainPerYear", geodesy.Strain);
        }

        yield return new Heading("Ground-motion models");
        yield return Table.Of(
            ["model", "weight: crust", "subduction", "range"],
            LogicTree.Models.Select(x =>
                new[] { x.Citation, Weight(study.Method.Models.Crustal, x), Weight(study.Method.Models.Subduction, x), x.Range }));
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
        var map = study.Map;
        var cells = study.Map.Cells;
        yield return DataFiles.GeoJson("hazard-map", "pga", map);
        yield return DataFiles.GeoJson("source-rates", "perYear", study.Sources.Rates);
        yield return DataFiles.Csv(
            "hazard-map",
            ["longitude", "latitude", "pga"],
            Enumerable.Range(0, cells.Count).Where(i => double.IsFinite(map.Values[i]))
                .Select(i => new object?[] { cells.Centre(i).Longitude, cells.Centre(i).Latitude, map.Values[i].ToSignificant(3) }));
        yield return DataFiles.Csv(
            "hazard-curves",
            ["site", "pga", "annualRate", "probability", .. LogicTree.Models.Select(model => model.Name)],
            study.Sites.SelectMany(x => HazardCurve.LevelsG.Select((pga, i) => (object?[])
            [
                x.Site.Name, pga, x.Curve.PerYear[i].ToSignificant(4),
                HazardCurve.Chance(x.Curve.PerYear[i], study.Target.Years).ToSignificant(4),
                .. x.ByModel.Select(model => (object)model.Curve.PerYear[i].ToSignificant(4)),
            ])));
    }

    private Action<Plot> Marks(MapCharts map) => plot =>
    {
        map.Trace(plot, layers.ByName.GetValueOrDefault(PublicLayer.Trenches.Name)?.Shapes ?? new Shapes([]), Charts.Ink);
        plot.Dots(study.Places.Select(site => map.Position(site.Place)), Charts.Blue, 8);
    };

    private Figure Curves(string name, string caption, IEnumerable<(string Label, HazardCurve Curve)> curves) => Charts.Draw(
        name,
        $"{caption} The dashed line is {Target}.",
        "Peak ground acceleration, g",
        $"Chance of exceedance in {study.Target.Years:0.##} years",
        plot =>
        {
            foreach (var (index, (label, curve)) in curves.Index())
            {
                var points = HazardCurve.LevelsG.Zip(curve.PerYear, (pga, rate) =>
                    (Math.Log10(pga), Math.Log10(Math.Max(1e-12, HazardCurve.Chance(rate, study.Target.Years)))));
                plot.Line(points, Colours[index % Colours.Length], label);
            }

            var line = Math.Log10(study.Target.Chance);
            plot.Line([(-2, line), (0.7, line)], Charts.Ink, dashed: true);
            plot.Axes.SetLimits(-2, 0.7, Math.Min(-3, line - 1), 0.1);
            plot.Axes.Bottom.ShowPowersOfTen();
            plot.Axes.Left.ShowPowersOfTen();
            plot.ShowLegend(Alignment.LowerLeft);
        });
}
