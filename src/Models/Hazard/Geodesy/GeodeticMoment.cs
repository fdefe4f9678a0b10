using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>The rate at which strain stores seismic moment in each cell: 2 μ H A max(|e₁|, |e₂|).</summary>
/// <remarks>
/// Equation 4 of Triyoso et al. (2020), after Ward (1994). μ is the rigidity, H the seismogenic depth, A the cell's area, and e₁ and e₂ the
/// principal strain rates.
/// </remarks>
public sealed class GeodeticMoment
{
    private const double RigidityPa = 3e10;
    private const double SeismogenicKm = 20;
    private const double SeawardKm = 500;
    private const double BackSlipReachKm = 400;

    private readonly CellGrid _cells;

    // The share of each cell's strain rate that is known, and that rate where it is.
    private readonly (double Known, double Strain)[] _strains;

    internal GeodeticMoment(
        CellGrid cells, IEnumerable<GpsStation> stations, Trenches? trenches, double convergenceMmPerYear, DeterministicParallel workers)
    {
        // A station on the subducting plate would spread the whole convergence over the sea between it and the next.
        var near = stations.Where(station => cells.Bounds.Contains(station.Place));
        _cells = cells;
        Fit = Collocation.Fit([.. near.Where(x => !(trenches?.Nearest(x.Place, SeawardKm)?.LandwardKm < 0))]);
        var backSlip = trenches is null || convergenceMmPerYear <= 0 ? null : new BackSlip(trenches, convergenceMmPerYear);
        var reachKm = Math.Clamp(Fit.Covariance.LengthKm, 50, 150);
        _strains = workers.Map<(double, double)>(cells.Count, 256, () => i =>
        {
            // Far from its stations, collocation only relaxes to the trend, and that is not a real strain.
            var place = cells.Centre(i);
            var share = Math.Exp(-Math.Pow(Fit.NearestStationKm(place) / reachKm, 4));
            var measured = share > 0.01 ? share : 0;

            // At the trench itself the model has the whole convergence as a step.
            var isModelled = measured < 0.99
                && backSlip is not null
                && trenches!.Nearest(place, BackSlipReachKm)?.LandwardKm > 1.5 * BackSlip.StepKm;
            var modelled = isModelled ? 1 - measured : 0;
            var sum = (measured > 0 ? measured * Fit.StrainAt(place).Largest : 0)
                + (modelled > 0 ? modelled * backSlip!.StrainAt(place).Largest : 0);
            return (measured + modelled, measured + modelled > 0 ? sum / (measured + modelled) : 0);
        });
    }

    public Collocation Fit { get; }

    /// <summary>max(|e₁|, |e₂|) per year, where it is mostly known.</summary>
    public CellMap Strain => new(_cells, [.. _strains.Select(x => x.Known >= 0.5 ? x.Strain : double.NaN)]);

    public double TotalNmPerYear(Region region) => _strains
        .Select((x, i) => region.Contains(_cells.Centre(i)) ? x.Known * x.Strain * _cells.CellAreaKm2(i / _cells.Columns) : 0)
        .Sum() * 2 * RigidityPa * SeismogenicKm * 1e9;

    /// <summary>
    /// Multiplies rates by the normalised moment rate, keeping their total. Where strain is unknown they stay as they are.
    /// </summary>
    internal double[] WeightByStrain(double[] rates)
    {
        var known = rates.Zip(_strains, (rate, x) => rate * x.Known).Sum();
        var mean = rates.Zip(_strains, (rate, x) => rate * x.Known * x.Strain).Sum() / known;
        return mean > 0 ? [.. rates.Zip(_strains, (rate, x) => rate * double.Lerp(1, x.Strain / mean, x.Known))] : rates;
    }
}
