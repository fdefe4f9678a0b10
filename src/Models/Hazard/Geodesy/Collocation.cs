using Aftershock.Models.Geography;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Aftershock.Models.Hazard;

/// <summary>Interpolates GPS velocities by least-squares collocation, after a rigid rotation is taken out.</summary>
/// <remarks>
/// It is the method of Triyoso et al. (2020). The covariance is fitted by maximum likelihood. Each station's own variance stays on the
/// diagonal, so noisy stations count for little.
/// </remarks>
public sealed class Collocation
{
    public const int LeastStations = 6;

    private const int MaxStations = 400;
    private const double OutlierSigmas = 4;

    private readonly RigidRotation _rotation;
    private readonly SpacePoint[] _places;
    private readonly (Cholesky<double> Factor, Vector<double> Residuals, double[] Weights)[] _components;

    private Collocation(List<GpsStation> stations, RigidRotation rotation, VelocityCovariance covariance)
    {
        Stations = stations;
        _rotation = rotation;
        Covariance = covariance;
        _places = [.. stations.Select(station => SpacePoint.From(station.Place))];
        var signal = CreateMatrix.Dense(stations.Count, stations.Count, (i, j) => Between(_places[i], _places[j]));
        _components = [Solve(v => v.East), Solve(v => v.North)];

        (Cholesky<double>, Vector<double>, double[]) Solve(Func<Velocity, double> part)
        {
            double[] noise = [.. stations.Select(x => Math.Pow(part(x.Error), 2) + Math.Pow(covariance.ExtraNoiseMmPerYear, 2))];
            var factor = (signal + CreateMatrix.DenseOfDiagonalArray(noise)).Cholesky();
            var residuals = CreateVector.DenseOfEnumerable(stations.Select(x => part(x.Velocity - rotation.At(x.Place))));
            return (factor, residuals, factor.Solve(residuals).ToArray());
        }
    }

    /// <summary>The stations in use, with repeats merged.</summary>
    public IReadOnlyList<GpsStation> Stations { get; }

    /// <summary>The stations that their neighbours contradict by more than four standard errors.</summary>
    public IReadOnlyList<GpsStation> Outliers { get; private set; } = [];

    public VelocityCovariance Covariance { get; }

    /// <summary>The root mean square error of one component, when each station in use is predicted from the others.</summary>
    public double LeaveOneOutMmPerYear => Math.Sqrt(LeaveOneOut().Average(x => x.Sum(part => part.Error * part.Error) / 2));

    /// <summary>The same error before the outliers were dropped.</summary>
    public double LeaveOneOutWithOutliersMmPerYear { get; private set; }

    private double Deviance => _components.Sum(x => x.Factor.DeterminantLn + x.Residuals.DotProduct(CreateVector.Dense(x.Weights)));

    /// <exception cref="InvalidInputException">There are too few stations.</exception>
    public static Collocation Fit(IReadOnlyList<GpsStation> all)
    {
        var stations = GpsStation.Merge(all, withinKm: 1);
        for (var withinKm = 5.0; stations.Count > MaxStations; withinKm *= 1.4)
        {
            stations = GpsStation.Merge(all, withinKm);
        }

        if (stations.Count < LeastStations)
        {
            throw new InvalidInputException(
                $"only {stations.Count} GPS stations are in or near the region, where {LeastStations} are needed");
        }

        // The worst outlier is dropped first, since it makes its neighbours look bad too.
        var first = FitCovariance(stations);
        var fit = first;
        var outliers = new List<GpsStation>();
        while (outliers.Count < stations.Count / 10 && fit.WorstOutlier() is { } worst)
        {
            outliers.Add(worst);
            fit = new Collocation([.. stations.Except(outliers)], fit._rotation, fit.Covariance);
        }

        if (outliers.Count > 0)
        {
            fit = FitCovariance([.. fit.Stations]);
        }

        fit.Outliers = outliers;
        fit.LeaveOneOutWithOutliersMmPerYear = first.LeaveOneOutMmPerYear;
        return fit;
    }

    public Velocity VelocityAt(GeoPoint place) => _rotation.At(place) + Signal(place);

    public StrainRate StrainAt(GeoPoint place) => StrainRate.FromVelocities(Signal, place, Covariance.LengthKm / 100);

    /// <summary>The standard error of the east-east and north-north strain rates, as their root mean square.</summary>
    public double StrainErrorAt(GeoPoint place)
    {
        var stepKm = Covariance.LengthKm / 100;
        var prior = 2 * Math.Pow(Covariance.SignalMmPerYear / Covariance.LengthKm, 2);
        var explained = _components.Select((component, axis) =>
        {
            var azimuth = axis == 0 ? Math.PI / 2 : 0;
            var ahead = SpacePoint.From(place.Travel(stepKm, azimuth));
            var behind = SpacePoint.From(place.Travel(-stepKm, azimuth));
            var gradient = CreateVector.DenseOfEnumerable(_places.Select(x => (Between(ahead, x) - Between(behind, x)) / (2 * stepKm)));
            return gradient.DotProduct(component.Factor.Solve(gradient));
        });
        return 1e-6 * Math.Sqrt(Math.Max(0, prior - explained.Average()));
    }

    internal double NearestStationKm(GeoPoint place) => Math.Sqrt(_places.Min(SpacePoint.From(place).SquaredDistanceKm2));

    /// <summary>Steps the length and the noise up or down for as long as that helps. The signal is the residuals' own spread.</summary>
    private static Collocation FitCovariance(List<GpsStation> stations)
    {
        var rotation = new RigidRotation(stations);
        var residuals = stations.Select(x => x.Velocity - rotation.At(x.Place));
        var spread = Math.Sqrt(residuals.Average(v => ((v.East * v.East) + (v.North * v.North)) / 2));
        var fits = new Dictionary<(int Length, int Noise), Collocation>();
        var best = (Length: 0, Noise: 0);
        var previous = (Length: 1, Noise: 1);
        while (best != previous)
        {
            previous = best;
            var (length, noise) = best;
            (int Length, int Noise)[] near = [best, (length - 1, noise), (length + 1, noise), (length, noise - 1), (length, noise + 1)];
            best = near.Where(x => x is { Length: >= -8 and <= 12, Noise: >= -7 and <= 6 }).MinBy(x => At(x).Deviance);
        }

        return At(best);

        Collocation At((int Length, int Noise) steps)
        {
            if (!fits.TryGetValue(steps, out var fit))
            {
                var lengthKm = 150 * Math.Pow(1.25, steps.Length);
                var covariance = new VelocityCovariance(Math.Max(1e-3, spread), lengthKm, Math.Pow(1.5, steps.Noise));
                fit = new Collocation(stations, rotation, covariance);
                fits[steps] = fit;
            }

            return fit;
        }
    }

    private double Between(SpacePoint a, SpacePoint b) => Covariance.SignalMmPerYear * Covariance.SignalMmPerYear
        * Math.Exp(-a.SquaredDistanceKm2(b) / (Covariance.LengthKm * Covariance.LengthKm));

    private Velocity Signal(GeoPoint place)
    {
        var here = SpacePoint.From(place);
        var east = 0.0;
        var north = 0.0;
        var reachKm2 = 25 * Covariance.LengthKm * Covariance.LengthKm;
        for (var i = 0; i < _places.Length; i++)
        {
            var covariance = here.SquaredDistanceKm2(_places[i]) < reachKm2 ? Between(here, _places[i]) : 0;
            east += covariance * _components[0].Weights[i];
            north += covariance * _components[1].Weights[i];
        }

        return new Velocity(east, north);
    }

    /// <summary>Returns the leave-one-out error of each station and component: (C⁻¹r)ᵢ/(C⁻¹)ᵢᵢ, with the variance 1/(C⁻¹)ᵢᵢ.</summary>
    private IEnumerable<(double Error, double Sigmas)[]> LeaveOneOut()
    {
        var precisions = Array.ConvertAll(_components, x => x.Factor.Solve(CreateMatrix.DenseIdentity<double>(_places.Length)).Diagonal());
        return _places.Select((_, i) => _components
            .Select((x, axis) => (x.Weights[i] / precisions[axis][i], Math.Abs(x.Weights[i]) / Math.Sqrt(precisions[axis][i])))
            .ToArray());
    }

    private GpsStation? WorstOutlier() => LeaveOneOut()
        .Zip(Stations, (parts, station) => (Sigmas: parts.Max(part => part.Sigmas), Station: station))
        .Where(x => x.Sigmas > OutlierSigmas)
        .OrderByDescending(x => x.Sigmas)
        .FirstOrDefault().Station;
}
