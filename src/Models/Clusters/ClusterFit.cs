using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Aftershock.Models.Clusters;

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
        Clustering = _likelihood.Maximize(options.Kernel);

        // This is the sandwich estimator of Waagepetersen (2007). The score's variance is the information plus what pairs from one cluster
        // add.
        var scoreVariance = trend.Result.Point.Information + SiblingCovariance();
        var covariance = trend.InverseInformation * scoreVariance * trend.InverseInformation;
        TrendAic = (2 * (trend.InverseInformation * scoreVariance).Trace()) - (2 * TrendLogLikelihood);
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

    /// <summary>The expected number of parents: κ times the area.</summary>
    public double Mainshocks => Clustering.KappaPerKm2 * AreaKm2;

    /// <summary>
    /// The coefficients of a log-linear trend: the intercept for intensity per km², and each slope per km. The errors allow for clustering.
    /// </summary>
    public IReadOnlyDictionary<string, Estimate> Coefficients { get; }

    public IReadOnlyList<TermSummary> Terms => Trend.Terms;

    /// <summary>The effective degrees of freedom of the whole trend, the intercept included.</summary>
    public double EffectiveDegrees => Trend.EffectiveDegrees;

    public double Gcv => Trend.Result.Gcv;

    public bool Converged => Trend.Result.Converged;

    /// <summary>Σ ln λ − ∫λ, equation 9 of Susanto et al. (2023).</summary>
    public double TrendLogLikelihood => Trend.Result.Point.LogLikelihood;

    /// <summary>Equation 25 of Susanto et al. (2023), from the second-order composite likelihood.</summary>
    public double Aic => AicOf(Clustering);

    /// <summary>
    /// The AIC of the trend, with a penalty for each degree of freedom that allows for clustering (Choiruddin, Coeurjolly and Waagepetersen
    /// 2021). <see cref="Aic"/> treats pairs as independent, so it mistakes random clusters for trend; this does not.
    /// </summary>
    public double TrendAic { get; }

    /// <summary>The numbers of knots that were tried. It is empty when the knots were given.</summary>
    public IReadOnlyList<KnotTrial> KnotTrials { get; internal set; } = [];

    internal Trend Trend { get; }

    internal LagGrid Lags { get; }

    internal DeterministicParallel Workers { get; }

    public double AicOf(Clustering clustering) => (2 * (EffectiveDegrees + 2)) - (2 * clustering.LogLikelihood);

    /// <summary>Fits another kernel under the same trend.</summary>
    public Clustering With(ClusterKernel kernel) => kernel == Clustering.Kernel ? Clustering : _likelihood.Maximize(kernel);

    public double[] IntensitiesAt(IEnumerable<GeoPoint> places)
    {
        PlanePoint[] points = [.. places.Select(Trend.Quadrature.Window.Projection.Project)];
        return Trend.At(Trend.Quadrature.At(points, Workers), points.Length);
    }

    /// <summary>Maps the intensity on cells of a given size, or else of a size that suits the region.</summary>
    public CellMap Map(int? cellsPerDegree = null)
    {
        var cells = cellsPerDegree is { } n ? CellGrid.Covering(Region.Bounds, n) : CellMap.GridFor(Region);
        var intensities = IntensitiesAt(Enumerable.Range(0, cells.Count).Select(cells.Centre));
        return CellMap.Over(Region, cells, i => intensities[i]);
    }

    /// <summary>Returns how much better than a uniform map the trend places other events, in nats per event.</summary>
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
