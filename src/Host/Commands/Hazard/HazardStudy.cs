using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Commands;

/// <summary>A site's curve, and the one that each ground-motion model would give alone.</summary>
internal sealed record SiteHazard(Site Site, HazardCurve Curve, IReadOnlyList<(IGroundMotionModel Model, HazardCurve Curve)> ByModel);

/// <summary>The results of one hazard calculation. The map is worked out only when it is asked for.</summary>
internal sealed record HazardStudy(
    Region Region,
    TimeWindow Period,
    ModelledRange Range,
    HazardMethod Method,
    Tectonics Tectonics,
    SourceModel Sources,
    IReadOnlyList<Site> Places,
    (double Chance, double Years) Target,
    CancellationToken Cancellation)
{
    private readonly HazardIntegral _integral = new(Sources, Method, Cancellation);

    public bool IsPaper => Method.PointDepthKm is not null;

    public IReadOnlyList<SiteHazard> Sites => field ??= Compare();

    public CellMap Map => field ??= _integral.Map(Region, Target.Chance, Target.Years);

    public string DepthSource =>
        IsPaper ? "fixed" : Tectonics.Slab is not null ? "slab" : Tectonics.Trenches is not null ? "trenches" : "none";

    public List<string> Warnings
    {
        get
        {
            var ratio = Sources.MomentNmPerYear / Sources.Geodesy?.TotalNmPerYear(Region);
            (bool Holds, string Text)[] all =
            [
                (Sources.Geodesy is null, "no GPS data were given, so the source model rests on seismicity alone; see --gps"),
                (DepthSource == "none",
                    "with neither --slab nor --trenches every source is crustal, up to M7.8: great subduction earthquakes are left out"),
                (Sources.Geodesy is not null && Tectonics.Trenches is null,
                    "without --trenches there is no back-slip, and no station is left out for lying on the subducting plate"),
                (Period.Days < 3650, "the catalogue is under ten years long, which is too short for long-term rates"),
                (Sources.B is < 0.7 or > 1.4,
                    $"b is {Sources.B:F2}, which is unusual; the catalogue may be incomplete below Mw {Range.MinMagnitude}; see --b"),
                (ratio is < 0.2 or > 5, $"the sources release {ratio:0.##} times the moment that the strain stores"),
                (Sites.Any(x => Pga(x.Curve) >= HazardCurve.LevelsG[^1]), "a value lies at the top of the curve, and may be higher"),
            ];
            return [.. all.Where(x => x.Holds).Select(x => x.Text)];
        }
    }

    public double Pga(HazardCurve curve) => curve.PgaAt(Target.Chance, Target.Years).ToSignificant(3);

    public object Json(bool withMap) => new
    {
        method = IsPaper ? "paper" : "standard",
        sourceModel = Sources.Geodesy is null ? "seismicity" : "seismicity-and-gps",
        depths = DepthSource,
        Target.Chance,
        Target.Years,
        Method.Vs30,
        Method.Declustering,
        Sources.Events,
        independentEvents = Math.Round(Sources.IndependentEvents, 1),
        b = Sources.B.ToSignificant(3),
        bStandardError = Method.B is null ? Sources.Slope.StandardError.ToSignificant(2) : 0,
        momentNmPerYear = Sources.MomentNmPerYear.ToSignificant(3),
        gps = Sources.Geodesy is { Fit: var fit } geodesy
            ? new
            {
                stations = fit.Stations.Count,
                outliers = fit.Outliers.Select(station => station.Name),
                fit.Covariance,
                fit.LeaveOneOutMmPerYear,
                fit.LeaveOneOutWithOutliersMmPerYear,
                momentNmPerYear = geodesy.TotalNmPerYear(Region).ToSignificant(3),
            }
            : null,
        sites = Sites.Select(Describe),
        map = withMap ? Grid() : null,
        Warnings,
    };

    private List<SiteHazard> Compare()
    {
        var alone = LogicTree.Models
            .Select(model => (
                model,
                Integral: new HazardIntegral(Sources, Method with { Models = LogicTree.ForAll([(model, 1)]) }, Cancellation)))
            .ToList();
        return
        [
            .. Places.Select(site =>
                new SiteHazard(site, _integral.At(site.Place), [.. alone.Select(x => (x.model, x.Integral.At(site.Place)))])),
        ];
    }

    private object Describe(SiteHazard x) => new
    {
        x.Site.Name,
        x.Site.Place.Longitude,
        x.Site.Place.Latitude,
        pga10In50 = x.Curve.PgaAt(0.1, 50).ToSignificant(3),
        pga2In50 = x.Curve.PgaAt(0.02, 50).ToSignificant(3),
        pga = Pga(x.Curve),
        mmi = Math.Round(Mercalli.FromPga(Pga(x.Curve)), 1),
        strainPerYear = Sources.Geodesy?.Fit.StrainAt(x.Site.Place).Largest.ToSignificant(3),
        strainErrorPerYear = Sources.Geodesy?.Fit.StrainErrorAt(x.Site.Place).ToSignificant(2),
        curve = HazardCurve.LevelsG.Zip(x.Curve.PerYear, (pga, rate) => new
        {
            pga,
            annualRate = rate.ToSignificant(4),
            probability = HazardCurve.Chance(rate, Target.Years).ToSignificant(4),
        }),
        models = x.ByModel.Select(model => new { model.Model.Name, pga = Pga(model.Curve) }),
    };

    private object Grid() => new
    {
        Map.Cells.Bounds.West,
        Map.Cells.Bounds.South,
        cellDegrees = 1.0 / Map.Cells.CellsPerDegree,
        Map.Cells.Columns,
        Map.Cells.Rows,
        pga = Map.Values.Select(value => double.IsFinite(value) ? value.ToSignificant(3) : (double?)null),
    };
}
