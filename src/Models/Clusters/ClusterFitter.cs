using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Clusters;

/// <summary>Fits an inhomogeneous Neyman-Scott cluster process in two steps: first the trend, then κ and ω.</summary>
/// <remarks>
/// Susanto, Choiruddin and Purnomo (2023). <see cref="PenalisedRegression"/> fits the trend (equations 9 to 16), and
/// <see cref="CompositeLikelihood"/> fits κ and ω (equation 23).
/// </remarks>
public static class ClusterFitter
{
    public const int LeastEvents = 30;

    private const int TensorKnots = 4;

    private static readonly int[] KnotCounts = [3, 4, 5, 7, 10];

    /// <summary>Epicentres outside the region are left out. Without covariates the trend is a constant.</summary>
    /// <exception cref="InvalidInputException">There are too few events or pairs, or the options do not suit the covariates.</exception>
    public static ClusterFit Fit(
        Region region, IEnumerable<GeoPoint> epicentres, IReadOnlyList<Covariate> covariates,
        ClusterFitOptions options, CancellationToken cancellation = default)
    {
        Validate(options, [.. covariates.Select(covariate => covariate.Name)]);
        var inside = epicentres.Where(region.Contains).ToList();
        Require(
            inside.Count >= LeastEvents,
            $"too few events to fit: the selection has {inside.Count}, and a cluster model needs at least {LeastEvents}");
        var workers = new DeterministicParallel(options.Threads, cancellation);
        var quadrature = new Quadrature(new ObservationWindow(region), inside, covariates, workers);
        var pairs = new ClosePairs(quadrature.Events, options.MaxDistanceKm ?? Math.Min(200, quadrature.Window.ShorterSideKm / 4), workers);
        Require(pairs.Count >= 20, "fewer than ten pairs of events lie within the greatest distance; raise it, or take more events");

        var choosesKnots = options is { Trend: TrendKind.LogAdditive, Knots: null } && options.KnotsKm.Count < covariates.Count;
        var best = default(ClusterFit);
        var trials = new List<KnotTrial>();
        foreach (var knots in choosesKnots ? KnotCounts : [options.Knots ?? KnotCounts[0]])
        {
            var fit = new ClusterFit(
                new Trend(quadrature, Terms(quadrature, options, knots), options.Smoothing, workers), pairs, options, workers);
            trials.Add(new KnotTrial(knots, fit.EffectiveDegrees, fit.TrendAic, fit.Aic));
            if (best is null || (fit.Converged && fit.TrendAic < best.TrendAic))
            {
                best = fit;
            }
        }

        best!.KnotTrials = choosesKnots ? trials : [];
        return best;
    }

    private static TrendTerm[] Terms(Quadrature quadrature, ClusterFitOptions options, int knots)
    {
        if (options.Trend == TrendKind.LogLinear)
        {
            return [.. quadrature.Names.Select(TrendTerm.Linear)];
        }

        var terms = new List<TrendTerm>();
        foreach (var (i, name) in quadrature.Names.Index())
        {
            var spline = options.KnotsKm.TryGetValue(name, out var given)
                ? new CubicSpline([.. given.Select(km => km / Quadrature.UnitKm)], quadrature.Values[i])
                : Spline(i, knots);
            terms.Add(TrendTerm.Smooth(name, i, spline));
        }

        if (options.Tensor)
        {
            terms.Add(TrendTerm.Tensor($"{quadrature.Names[0]}:{quadrature.Names[1]}", Spline(0, TensorKnots), Spline(1, TensorKnots)));
        }

        return [.. terms];

        CubicSpline Spline(int covariate, int count) =>
            new(CubicSpline.PlaceKnots(quadrature.Values[covariate], count), quadrature.Values[covariate]);
    }

    private static void Validate(ClusterFitOptions options, string[] names)
    {
        var asksForSplines = options.Tensor || options.Knots is not null || options.KnotsKm.Count + options.Smoothing.Count > 0;
        Require(
            options.Trend == TrendKind.LogAdditive || !asksForSplines,
            "knots, smoothing and the tensor product need the log-additive trend");
        Require(!options.Tensor || names.Length >= 2, "the tensor product needs two covariates");
        Require(
            names.Append("intercept").Distinct().Count() == names.Length + 1,
            "each covariate needs a name of its own, other than 'intercept'");
        Require(options.Knots is null or (>= 3 and <= 30), "a spline has from 3 to 30 knots");
        string[] terms = options.Tensor ? [.. names, $"{names[0]}:{names[1]}"] : names;
        if (options.KnotsKm.Keys.Except(names).Concat(options.Smoothing.Keys.Except(terms)).FirstOrDefault() is { } unknown)
        {
            throw new InvalidInputException($"there is no term '{unknown}'; there are: {string.Join(", ", terms)}");
        }

        foreach (var (name, knots) in options.KnotsKm)
        {
            Require(
                knots.Count is >= 3 and <= 30 && knots.Zip(knots.Skip(1)).All(x => x.First < x.Second),
                $"{name} needs from 3 to 30 knots, rising");
        }
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new InvalidInputException(message);
        }
    }
}
