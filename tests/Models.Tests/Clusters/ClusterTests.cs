using Aftershock.Models.Clusters;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Tests.Clusters;

public class ClusterTests
{
    private const double KmPerDegree = 111.195;
    private const double Kappa = 4e-4;
    private const double OmegaKm = 8;

    private static readonly Region Square = Region.FromBox("square", 100, -5, 110, 5);
    private static readonly Covariate Fault = new("fault", new Shapes([[new GeoPoint(-20, 100), new GeoPoint(20, 100)]]));
    private static readonly Covariate Trench = new("trench", new Shapes([[new GeoPoint(-5, 90), new GeoPoint(-5, 120)]]));

    [Theory]
    [InlineData(ClusterKernel.Cauchy)]
    [InlineData(ClusterKernel.Thomas)]
    [InlineData(ClusterKernel.Matern)]
    public void Kappa_omega_and_the_kernel_are_recovered(ClusterKernel kernel)
    {
        var fits = Enumerable.Range(0, 4)
            .Select(seed => Fit(Pattern(seed, kernel, (x, _) => -x / 1000), new ClusterFitOptions { Kernel = kernel }))
            .ToList();

        Expect.Close(Kappa, fits.Average(fit => fit.Clustering.KappaPerKm2), 0.15);
        Expect.Close(OmegaKm, fits.Average(fit => fit.Clustering.OmegaKm), 0.08);

        // In one pattern, random neighbours can outweigh the kernel's tail, so the patterns are pooled.
        Assert.Equal(kernel, Enum.GetValues<ClusterKernel>().MinBy(other => fits.Sum(fit => fit.AicOf(fit.With(other)))));
    }

    [Fact]
    public void The_standard_errors_match_the_scatter_between_patterns_which_poisson_ones_do_not()
    {
        var fits = Enumerable.Range(0, 40)
            .Select(seed => Fit(Pattern(seed, ClusterKernel.Cauchy, (x, _) => -x / 500), new ClusterFitOptions()))
            .ToList();
        var scatter = Math.Sqrt(fits.Average(fit => Math.Pow(fit.Coefficients["fault"].Value + 0.002, 2)));

        Expect.Close(scatter, fits.Average(fit => fit.Coefficients["fault"].StandardError.Value), 0.25);
        Assert.True(Math.Sqrt(fits[0].Trend.InverseInformation[1, 1]) / 100 < scatter / 2);
    }

    [Fact]
    public void A_nonlinear_trend_is_recovered_and_preferred_and_its_ridge_is_the_hotspot()
    {
        var fit = Fit(
            Pattern(1, ClusterKernel.Thomas, Ridge, kappa: 4e-3),
            new ClusterFitOptions { Trend = TrendKind.LogAdditive, Kernel = ClusterKernel.Thomas });
        var linear = Fit(Pattern(1, ClusterKernel.Thomas, Ridge, kappa: 4e-3), new ClusterFitOptions { Kernel = ClusterKernel.Thomas });
        double[] distancesKm = [200, 300, 400, 500, 600];
        var fitted = fit.IntensitiesAt(distancesKm.Select(x => new GeoPoint(0, 100 + (x / KmPerDegree))));

        Assert.All(distancesKm.Zip(fitted), x => Expect.Close(0.01 * Math.Exp(Ridge(x.First, 0)), x.Second, 0.3));
        Assert.True(fit.Aic < linear.Aic && fit.TrendAic < linear.TrendAic);
        Assert.Equal(fit.TrendAic, fit.KnotTrials.Min(trial => trial.TrendAic));
        Assert.Equal(400, (LongTermHotspot.Of(fit.Map())[0].Place.Longitude - 100) * KmPerDegree, 60.0);
        Assert.Equal(400, DistanceProfile.Of(fit, "fault").MaxBy(point => point.Observed).DistanceKm, 60.0);

        static double Ridge(double x, double y) => -3 * (1 - Math.Exp(-Math.Pow((x - 400) / 250, 2)));
    }

    [Fact]
    public void The_tensor_product_finds_an_interaction()
    {
        var pattern = Pattern(2, ClusterKernel.Thomas, (x, y) => -Math.Abs(x - y) / 300, kappa: 4e-3);
        var options = new ClusterFitOptions { Trend = TrendKind.LogAdditive, Knots = 4, Kernel = ClusterKernel.Thomas };

        Assert.True(Fit(pattern, options with { Tensor = true }).TrendAic < Fit(pattern, options).TrendAic - 100);
    }

    [Fact]
    public void The_envelope_holds_a_pattern_of_its_own_model_and_simulations_have_its_k_function()
    {
        var fit = Fit(Pattern(3, ClusterKernel.Cauchy, (x, _) => -x / 1000), new ClusterFitOptions());
        var (envelope, pValue) = ClusterAssessment.Of(fit, 39);

        Assert.All(envelope, point => Assert.InRange(point.Observed, point.Low, point.High));
        Assert.All(envelope, point => Expect.Close(point.Model, (point.Low + point.High) / 2, 0.15));
        Assert.InRange(pValue, 0.05, 1);
        Assert.InRange(ClusterAssessment.QuadratTests(fit).Trend.PValue, 0, 1e-3);
    }

    [Fact]
    public void Independent_events_in_a_triangle_pass_the_quadrat_test_and_show_next_to_no_clusters()
    {
        var random = new Random(4);
        var triangle = Region.FromPolygons("triangle", [[[new GeoPoint(50, 175), new GeoPoint(50, -175), new GeoPoint(58, 175)]]]);
        var places = Enumerable.Range(0, 3000).Select(_ => new GeoPoint(
            double.RadiansToDegrees(Math.Asin(double.Lerp(0.766, 0.848, random.NextDouble()))),
            GeoPoint.WrapLongitude(175 + (10 * random.NextDouble()))));
        var fit = ClusterFitter.Fit(triangle, [.. places], [], new ClusterFitOptions());

        Expect.Close(new RegionGrid(triangle, 0).AreaKm2, fit.AreaKm2, 0.005);
        Assert.InRange(ClusterAssessment.QuadratTests(fit).Uniform.PValue, 0.01, 1);
        Assert.InRange(fit.Clustering.Kernel.Density(10, fit.Clustering.OmegaKm) / fit.Clustering.KappaPerKm2, 0, 0.1);
    }

    [Theory]
    [InlineData(ClusterKernel.Cauchy)]
    [InlineData(ClusterKernel.Thomas)]
    [InlineData(ClusterKernel.Matern)]
    public void The_k_function_is_the_integral_of_the_pair_correlation(ClusterKernel kernel) =>
        Expect.Close(Integrate.OnClosedInterval(r => Math.Tau * r * kernel.Density(r, 10), 0, 13), kernel.ShareWithin(13, 10), 1e-6);

    [Fact]
    public void A_splines_penalty_is_its_integrated_squared_curvature_and_it_is_straight_beyond_its_knots()
    {
        var grid = Generate.LinearSpaced(8001, -1, 7);
        var spline = new CubicSpline([0, 1, 2.5, 3, 6], grid);
        var curve = new double[grid.Length];
        double[] coefficients = [1, -2, 0.5, 3];
        Array.ForEach([0, 1, 2, 3], i => Arrays.AddScaled(curve, coefficients[i], spline.Basis(grid)[i]));
        var curvatures = Enumerable.Range(1, grid.Length - 2).Select(i => (curve[i - 1] - (2 * curve[i]) + curve[i + 1]) / 1e-6).ToList();
        var theta = MathNet.Numerics.LinearAlgebra.CreateVector.Dense(coefficients);

        Assert.Equal(0, curve.Average(), 1e-10);
        Expect.Close(curvatures.Sum(curvature => curvature * curvature) * 1e-3, theta * spline.Penalty * theta, 1e-4);
        Assert.All(curvatures.Take(990).Concat(curvatures.TakeLast(990)), curvature => Assert.Equal(0, curvature, 1e-6));
    }

    [Fact]
    public void The_nearest_segment_is_the_one_that_a_full_search_finds()
    {
        var random = new Random(5);
        var shapes = new Shapes(
            [.. Enumerable.Range(0, 150).Select(i => Enumerable.Range(0, 1 + (i % 3)).Select(_ => Anywhere()).ToArray())]);
        var projection = new MapProjection(Square.Bounds);
        var tree = new SegmentTree(shapes, Square.Bounds, projection);
        foreach (var place in Enumerable.Range(0, 300).Select(_ => Anywhere()))
        {
            var expected = shapes.Lines.SelectMany(Shapes.Segments).Min(s => place.DistanceToSegmentKm(s.From, s.To));
            Expect.Close(expected, tree.DistanceKm(projection.Project(place)), 0.005);
        }

        GeoPoint Anywhere() => new(-5 + (10 * random.NextDouble()), 100 + (10 * random.NextDouble()));
    }

    private static ClusterFit Fit(List<GeoPoint> pattern, ClusterFitOptions options) =>
        ClusterFitter.Fit(Square, pattern, [Fault, Trench], options with { MaxDistanceKm = 100 });

    /// <summary>
    /// A Neyman-Scott pattern made without the product's simulator, of intensity 0.01 e^trend per km², where the trend takes the
    /// distances to the fault and the trench. A Cauchy offset is a Gaussian one divided by another Gaussian's size.
    /// </summary>
    private static List<GeoPoint> Pattern(int seed, ClusterKernel kernel, Func<double, double, double> logTrend, double kappa = Kappa)
    {
        const double SideKm = 10 * KmPerDegree;
        var random = new Random(seed);
        var points = new List<GeoPoint>();
        var marginKm = kernel == ClusterKernel.Cauchy ? 800 : 50;
        for (var parents = Poisson.Sample(random, kappa * Math.Pow(SideKm + (2 * marginKm), 2)); parents > 0; parents--)
        {
            var parentX = Between(-marginKm, SideKm + marginKm);
            var parentY = Between(-marginKm, SideKm + marginKm);
            for (var n = Poisson.Sample(random, 0.01 / kappa); n > 0; n--)
            {
                var east = Normal.Sample(random, 0, OmegaKm);
                var north = Normal.Sample(random, 0, OmegaKm);
                var scale = kernel switch
                {
                    ClusterKernel.Cauchy => 1 / Math.Abs(Normal.Sample(random, 0, 1)),
                    ClusterKernel.Matern => OmegaKm * Math.Sqrt(random.NextDouble()) / double.Hypot(east, north),
                    _ => 1,
                };
                var x = parentX + (scale * east);
                var y = parentY + (scale * north);
                if (x is > 0 and < SideKm && y is > 0 and < SideKm && random.NextDouble() < Math.Exp(logTrend(x, y)))
                {
                    points.Add(new GeoPoint(-5 + (y / KmPerDegree), 100 + (x / KmPerDegree)));
                }
            }
        }

        return points;

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
    }
}
