using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Aftershock.Models.Clusters;

/// <summary>How a number of knots fared.</summary>
public sealed record KnotTrial(int Knots, double EffectiveDegrees, double TrendAic, double Aic);

/// <summary>A fitted cluster process. Intensities are events per km² over the whole period of the events.</summary>
public sealed class ClusterFit
{
    private readonly CompositeLikelihood _likelihood;

    internal ClusterFit(Trend trend, ClosePairs pairs, ClusterFitOptions options, DeterministicParallel workers)
    {
        Trend = trend;
        Options = options;
        MaxDistanceKm = pairs.MaxDistanceKm;
        Workers = workers;
        Lags = new LagGrid(trend.Quadrature.Window, workers);
        _likelihood = new CompositeLikelihood(trend, pairs, Lags);
        Clustering = _likelihood.Maximise(options.Kernel);

        // The sandwich of Waagepetersen (2007): the score's variance is the information plus what pairs of siblings add.
        var scoreVariance = trend.Result.Point.Information + SiblingCovariance();
        var covariance = trend.Bread * scoreVariance * trend.Bread;
        TrendAic = (2 * (trend.Bread * scoreVariance).Trace()) - (2 * TrendLogLikelihood);
        var names = options.Trend == TrendKind.LogLinear ? trend.Quadrature.Names.Prepend("intercept") : [];
        Coefficients = names.Index().ToDictionary(x => x.Item, x =>
        {
            var unit = x.Index == 0 ? 1 : Quadrature.UnitKm;
            return new Estimate(trend.Result.Point.Coefficients[x.Index] / unit, Math.Sqrt(covariance[x.Index, x.Index]) / unit);
        });
    }

    public ClusterFitOptions Options { get; }

    public Region Region => Trend.Quadrature.Window.Region;

    public int Events => Trend.Quadrature.Events.Length;

    public double AreaKm2 => Trend.Quadrature.Window.AreaKm2;

    public double MaxDistanceKm { get; }

    public Clustering Clustering { get; }

    /// <summary>κ times the area.</summary>
    public double Mainshocks => Clustering.KappaPerKm2 * AreaKm2;

    /// <summary>
    /// Of a log-linear trend: the intercept for intensity per km², and each slope per km. The errors allow for clustering.
    /// </summary>
    public IReadOnlyDictionary<string, Estimate> Coefficients { get; }

    public IReadOnlyList<TermSummary> Terms => Trend.Terms;

    /// <summary>Of the whole trend, the intercept included.</summary>
    public double EffectiveDegrees => Trend.EffectiveDegrees;

    public double Gcv => Trend.Result.Gcv;

    public bool Converged => Trend.Result.Converged;

    /// <summary>Σ ln λ − ∫λ.</summary>
    public double TrendLogLikelihood => Trend.Result.Point.LogLikelihood;

    /// <summary>The paper's equation 25, from the second-order composite likelihood.</summary>
    public double Aic => AicOf(Clustering);

    /// <summary>
    /// The AIC of the trend with each degree of freedom charged for clustering (Choiruddin, Coeurjolly and Waagepetersen 2021).
    /// <see cref="Aic"/> counts every pair as news, so it takes chance clusters for trend; this does not.
    /// </summary>
    public double TrendAic { get; }

    /// <summary>Empty when the knots were given.</summary>
    public IReadOnlyList<KnotTrial> KnotTrials { get; internal set; } = [];

    internal Trend Trend { get; }

    internal LagGrid Lags { get; }

    internal DeterministicParallel Workers { get; }

    public double AicOf(Clustering clustering) => (2 * (EffectiveDegrees + 2)) - (2 * clustering.LogLikelihood);

    /// <summary>Another kernel under the same trend.</summary>
    public Clustering With(ClusterKernel kernel) => kernel == Clustering.Kernel ? Clustering : _likelihood.Maximise(kernel);

    public double[] IntensitiesAt(IEnumerable<GeoPoint> places)
    {
        PlanePoint[] points = [.. places.Select(Trend.Quadrature.Window.Projection.Project)];
        return Trend.At(Trend.Quadrature.At(points, Workers), points.Length);
    }

    /// <summary>On cells of a given size, or else of one that suits the region.</summary>
    public CellMap Map(int? cellsPerDegree = null)
    {
        var cells = cellsPerDegree is { } n ? CellGrid.Covering(Region.Bounds, n) : CellMap.GridFor(Region);
        var intensities = IntensitiesAt(Enumerable.Range(0, cells.Count).Select(cells.Centre));
        return CellMap.Over(Region, cells, i => intensities[i]);
    }

    /// <summary>How much better than a uniform map the trend places other events, in nats per event.</summary>
    public double GainOverUniform(IEnumerable<GeoPoint> places) => IntensitiesAt(places).Average(x => Math.Log(x * AreaKm2 / Events));

    /// <summary>∬ x(u) x(v)ᵀ λ(u) λ(v) (g(u − v) − 1) du dv.</summary>
    private Matrix<double> SiblingCovariance()
    {
        var spectrum = Lags.Spectrum(distanceKm => Clustering.Kernel.ShareWithin(distanceKm, Clustering.OmegaKm) / Clustering.KappaPerKm2);
        var transforms = Array.ConvertAll(
            Trend.Columns,
            column => Lags.Transform(Trend.Quadrature.ToPixels([.. column.Zip(Trend.Intensities, (x, intensity) => x * intensity)])));
        var upper = DenseMatrix.Create(
            transforms.Length, transforms.Length,
            (a, b) => a <= b ? LagGrid.PairIntegral(transforms[a], transforms[b], spectrum) : 0);
        return upper + upper.StrictlyUpperTriangle().Transpose();
    }
}
