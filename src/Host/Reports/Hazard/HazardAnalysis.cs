using Aftershock.Host.Layers;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Reports;

/// <summary>The results of one hazard calculation. The map is computed only when it is asked for.</summary>
internal sealed record HazardAnalysis(
    Region Region,
    TimeWindow Period,
    ModelledRange Range,
    HazardMethod Method,
    Tectonics Tectonics,
    SourceModel Sources,
    LayerSet Layers,
    IReadOnlyList<Site> Places,
    (double Probability, double Years) Target,
    CancellationToken Cancellation) : IAnalysis
{
    private readonly HazardIntegral _integral = new(Sources, Method, Cancellation);

    public bool IsMapInJson { get; init; }

    /// <summary>Whether the method is that of Triyoso et al. (2020), which alone fixes the depth of its sources.</summary>
    public bool IsPaper => Method.PointDepthKm is not null;

    public IReadOnlyList<SiteHazard> Sites => field ??= ComputeSites();

    public CellMap Map => field ??= _integral.Map(Region, Target.Probability, Target.Years);

    public string DepthSource => Tectonics switch
    {
        _ when IsPaper => "fixed",
        { Slab: not null } => "slab",
        { Trenches: not null } => "trenches",
        _ => "none",
    };

    public AnalysisReport ToReport() => new HazardReport(this, Layers).Create([.. Warnings()]);

    /// <summary>The peak ground acceleration, in g, that has the target probability of being exceeded.</summary>
    public double Pga(HazardCurve curve) => curve.PgaAt(Target.Probability, Target.Years).ToSignificant(3);

    public object ToJson() => new
    {
        method = IsPaper ? "paper" : "standard",
        sourceModel = Sources.Geodesy is null ? "seismicity" : "seismicity-and-gps",
        depths = DepthSource,
        chance = Target.Probability,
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
        sites = Sites.Select(SiteToJson),
        map = IsMapInJson ? MapToJson() : null,
        warnings = Warnings(),
    };

    private IEnumerable<string> Warnings()
    {
        if (Sources.Geodesy is null)
        {
            yield return "no GPS data were given, so the source model rests on seismicity alone; see --gps";
        }

        if (DepthSource == "none")
        {
            yield return "with neither --slab nor --trenches every source is crustal, up to M7.8: "
                + "great subduction earthquakes are left out";
        }

        if (Sources.Geodesy is not null && Tectonics.Trenches is null)
        {
            yield return "without --trenches there is no back-slip, and no station is left out for lying on the subducting plate";
        }

        if (Period.Days < 3650)
        {
            yield return "the catalogue is under ten years long, which is too short for long-term rates";
        }

        if (Sources.B is < 0.7 or > 1.4)
        {
            yield return $"b is {Sources.B:F2}, which is unusual; the catalogue may be incomplete below Mw {Range.MinMagnitude}; see --b";
        }

        var momentRatio = Sources.MomentNmPerYear / Sources.Geodesy?.TotalNmPerYear(Region);
        if (momentRatio is < 0.2 or > 5)
        {
            yield return $"the sources release {momentRatio:0.##} times the moment that the strain stores";
        }

        if (Sites.Any(x => Pga(x.Curve) >= HazardCurve.LevelsG[^1]))
        {
            yield return "a value lies at the top of the curve, and may be higher";
        }
    }

    private List<SiteHazard> ComputeSites()
    {
        var singleModels = LogicTree.Models
            .Select(model => (
                model,
                Integral: new HazardIntegral(Sources, Method with { Models = LogicTree.ForAll([(model, 1)]) }, Cancellation)))
            .ToList();
        return
        [
            .. Places.Select(site =>
                new SiteHazard(site, _integral.At(site.Place), [.. singleModels.Select(x => (x.model, x.Integral.At(site.Place)))])),
        ];
    }

    private object SiteToJson(SiteHazard x) => new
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

    private object MapToJson() => new
    {
        Map.Cells.Bounds.West,
        Map.Cells.Bounds.South,
        cellDegrees = 1.0 / Map.Cells.CellsPerDegree,
        Map.Cells.Columns,
        Map.Cells.Rows,
        pga = Map.Values.Select(value => double.IsFinite(value) ? value.ToSignificant(3) : (double?)null),
    };
}
