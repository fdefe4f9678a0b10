using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using static System.FormattableString;

namespace Aftershock.Models.Hazard;

/// <summary>
/// Where and how often earthquakes happen in the long term: the smoothed catalogue, weighted by strain if there are GPS data.
/// </summary>
/// <remarks>Equations 1 to 4 of Triyoso et al. (2020).</remarks>
public sealed class SourceModel
{
    private const double SlopeMargin = 0.4;
    private const double ShallowKm = 50;
    private const double MarginKm = 300;
    private const int MinEvents = 20;

    private readonly Region _region;
    private readonly HazardMethod _method;

    /// <summary>
    /// Builds it from earthquakes with moment magnitudes, in and round the region. The range's magnitude is the reference.
    /// </summary>
    /// <exception cref="InvalidInputException">There are too few earthquakes or stations.</exception>
    public SourceModel(
        IReadOnlyList<Earthquake> earthquakes,
        (Region Region, TimeWindow Period, ModelledRange Range) selection,
        HazardMethod method,
        Tectonics tectonics,
        IReadOnlyList<GpsStation>? stations,
        CancellationToken cancellation = default)
    {
        var (region, period, range) = selection;
        _region = region;
        _method = method;
        ReferenceMagnitude = range.MinMagnitude;
        var workers = new DeterministicParallel(Environment.ProcessorCount, cancellation);
        var cells = CellGrid.Covering(region.Bounds.Expand(MarginKm), CellGrid.ForecastCellsPerDegree);
        var box = cells.Bounds;
        var wider = range with { MinMagnitude = range.MinMagnitude - SlopeMargin };
        var data = new EtasData(
            Region.FromBox(
                region.Name, box.West, Math.Max(-90, box.South), box.East > 360 ? box.East - 360 : box.East, Math.Min(90, box.North)),
            wider,
            [period],
            earthquakes.Where(quake => wider.Includes(quake) && period.Contains(quake.Time) && box.Contains(quake.Epicentre)));
        var own = data.Targets.Where(quake => region.Contains(quake.Epicentre)).ToList();
        Events = own.Count(range.Includes);
        if (Events < MinEvents)
        {
            throw new InvalidInputException(Invariant(
                $"the selection has {Events} earthquakes of Mw {range.MinMagnitude} and above, where {MinEvents} are needed"));
        }

        Slope = GutenbergRichter.Estimate(own.ConvertAll(quake => quake.Magnitude), wider.MinMagnitude) ?? GutenbergRichter.Generic;

        var weighted = data.Targets.Zip(Declusterer.Weights(data, method.Declustering, cancellation))
            .Where(x => range.Includes(x.First))
            .ToList();
        IndependentEvents = weighted.Where(x => region.Contains(x.First.Epicentre)).Sum(x => x.Second);
        Geodesy = stations is null ? null : new GeodeticMoment(cells, stations, tectonics.Trenches, method.ConvergenceMmPerYear, workers);
        Layers = [.. weighted.GroupBy(x => method.PointDepthKm is null ? DepthBand(x.First) : 0).OrderBy(band => band.Key).Select(band =>
        {
            var counts = new double[cells.Count];
            foreach (var (quake, weight) in band)
            {
                counts[cells.IndexOf(quake.Epicentre)!.Value] += weight * 365.25 / period.Days;
            }

            // Strain at the surface says nothing of earthquakes in the slab.
            var rates = FrankelSmoothing.Smooth(cells, counts, FrankelSmoothing.UsualDistancesKm);
            if (band.Key > 0)
            {
                var slab = new SourceClass(SourceType.Slab, band.Average(x => x.First.DepthKm!.Value), 7.8);
                return new SourceLayer(new SourceGrid(cells, slab), rates);
            }

            var grid = method.PointDepthKm is { } km
                ? new SourceGrid(cells, new SourceClass(SourceType.Interface, km, 9))
                : new SourceGrid(cells, tectonics, workers);
            return new SourceLayer(grid, Geodesy?.WeightByStrain(rates) ?? rates);
        })];
    }

    public double ReferenceMagnitude { get; }

    /// <summary>The number of events in the region at or above the reference magnitude, before declustering.</summary>
    public int Events { get; }

    public double IndependentEvents { get; }

    /// <summary>The b-value of all events, down to 0.4 under the reference magnitude.</summary>
    public GutenbergRichter Slope { get; }

    public double B => _method.B ?? Slope.B;

    /// <summary>The moment rate from strain. It is null without GPS data.</summary>
    public GeodeticMoment? Geodesy { get; }

    /// <summary>Earthquakes a year in each cell, at or above the reference magnitude.</summary>
    public CellMap Rates => CellMap.Over(_region, Layers[0].Grid.Cells, i => Layers.Sum(layer => layer.PerYear[i]));

    /// <summary>The seismic moment that the region's sources release, from the reference magnitude up.</summary>
    public double MomentNmPerYear => Layers.Sum(layer =>
    {
        var perEvent = layer.Grid.Classes.ToDictionary(source => source, source => MagnitudeBin
            .Between(ReferenceMagnitude, source.MaxMagnitude, _method.MagnitudeStep)
            .Sum(bin => bin.Share(ShareAbove) * MomentMagnitude.MomentNm(bin.Centre)));
        return layer.PerYear
            .Select((rate, i) => _region.Contains(layer.Grid.Cells.Centre(i)) ? rate * perEvent[layer.Grid.ClassAt(i)] : 0)
            .Sum();
    });

    internal IReadOnlyList<SourceLayer> Layers { get; }

    internal double ShareAbove(double magnitude) => Math.Pow(10, -B * (magnitude - ReferenceMagnitude));

    private static int DepthBand(Earthquake quake) => quake.DepthKm switch
    {
        null or <= ShallowKm => 0,
        <= 100 => 1,
        <= 200 => 2,
        _ => 3,
    };
}
