using Aftershock.Ingest.Layers;
using Aftershock.Models.Clusters;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests;

/// <summary>
/// The expected values are those of spatstat 3.0-3 and mgcv, with lengths in units of 100 km. Those of the splines, the
/// K-function and the 1,024-pixel fits come from tests/Reference/splines-and-k.R.
/// </summary>
public class ClusterReferenceTests
{
    private const double UnitKm = 100;
    private const double UnitKm2 = UnitKm * UnitKm;

    // Banda Aceh, Simeulue, Nias, Mentawai, Padang, Bengkulu and Medan.
    private static readonly GeoPoint[] Places =
    [
        new(5.55, 95.32), new(2.60, 96.08), new(1.10, 97.55), new(-2.20, 99.60),
        new(-0.95, 100.36), new(-3.80, 102.27), new(3.59, 98.67),
    ];

    private static readonly ClusterFitOptions Additive = new() { Trend = TrendKind.LogAdditive };

    [Fact]
    public async Task The_log_linear_coefficients_and_their_errors_match_spatstat()
    {
        var fit = await Cli.JsonAsync(["fit", "cluster", "--catalog", Needs.IndonesiaCatalog, .. Needs.SumatraClusterOptions]);
        var values = fit["coefficients"];
        var errors = fit["standardErrors"];

        Assert.Equal(1204, (int)fit["events"]);
        Expect.Close(4.487, (double)values["intercept"] + Math.Log(UnitKm2), 0.02);
        Expect.Close(-0.609, (double)values["fault"] * UnitKm, 0.02);
        Expect.Close(-0.704, (double)values["trench"] * UnitKm, 0.02);
        Expect.Close(0.504, (double)errors["intercept"], 0.1);
        Expect.Close(0.166, (double)errors["fault"] * UnitKm, 0.1);
        Expect.Close(0.140, (double)errors["trench"] * UnitKm, 0.1);
        Expect.Close(239.25 * UnitKm2 * (double)fit["kappa"], (double)fit["mainshocks"], 0.005);
    }

    [Theory]
    [InlineData(ClusterKernel.Cauchy, 0.40398, 0.14757)]
    [InlineData(ClusterKernel.Thomas, 0.77106, 0.18333)]
    [InlineData(ClusterKernel.Matern, 0.80011, 0.35067)]
    public async Task The_clusters_match_spatstat_at_1024_pixels(ClusterKernel kernel, double kappa, double omega)
    {
        var fit = await FitAsync(new ClusterFitOptions { Kernel = kernel });

        Expect.Close(kappa, fit.Clustering.KappaPerKm2 * UnitKm2, 0.02);
        Expect.Close(omega, fit.Clustering.OmegaKm / UnitKm, 0.02);
    }

    [Fact]
    public async Task The_log_linear_intensities_and_the_k_function_match_spatstat()
    {
        var fit = await FitAsync(new ClusterFitOptions());
        var envelope = ClusterAssessment.Of(fit, 39).Envelope;
        (int Step, double K)[] expected = [(5, 11.459), (10, 20.963), (20, 27.982), (40, 32.03), (71, 39.624)];

        AssertIntensities([10.73, 19.61, 13.43, 15.03, 12.19, 13.77, 3.91], fit, 0.05);
        Assert.All(expected, x => Expect.Close(x.K, envelope[x.Step - 1].Observed / UnitKm2, 0.01));
    }

    [Fact]
    public async Task An_unpenalised_spline_matches_spatstat()
    {
        var fit = await FitAsync(Additive with
        {
            KnotsKm = new Dictionary<string, IReadOnlyList<double>> { ["fault"] = [0, 286.8, 1116.1], ["trench"] = [0, 439.6, 1400.6] },
            Smoothing = new Dictionary<string, double> { ["fault"] = 0, ["trench"] = 0 },
        });

        AssertIntensities([5.61, 26.07, 24.11, 24.50, 11.81, 14.29, 2.19], fit, 0.05);
        Expect.Close(0.3666, fit.Clustering.KappaPerKm2 * UnitKm2, 0.05);
        Expect.Close(0.1560, fit.Clustering.OmegaKm / UnitKm, 0.05);
        Assert.Equal(2164.0, fit.TrendLogLikelihood + (fit.Events * Math.Log(UnitKm2)), 3.0);
    }

    [Fact]
    public async Task Splines_of_given_smoothness_match_mgcv()
    {
        var smoothing = new Dictionary<string, double> { ["fault"] = 5, ["trench"] = 20 };
        var fit = await FitAsync(Additive with { Knots = 7, Smoothing = smoothing });

        AssertIntensities([4.8501, 30.578, 25.811, 26.877, 10.307, 13.109, 2.2006], fit, 0.005);
        Expect.Close(6.752496, fit.EffectiveDegrees, 0.002);
        Expect.Close(0.1324576, fit.Gcv, 1e-4);
    }

    [Fact]
    public async Task Smoothness_by_gcv_matches_mgcv()
    {
        var fit = await FitAsync(Additive with { Knots = 7 });

        AssertIntensities([4.3882, 28.377, 28.644, 27.501, 10.711, 14.448, 1.4268], fit, 0.02);
        Expect.Close(11.74643, fit.EffectiveDegrees, 0.02);
        Expect.Close(0.1315523, fit.Gcv, 1e-4);
    }

    [Fact]
    public async Task The_tensor_product_matches_mgcv()
    {
        var smoothing = new Dictionary<string, double> { ["fault"] = 1, ["trench"] = 2, ["fault:trench"] = 3 };
        var fit = await FitAsync(Additive with { Knots = 5, Tensor = true, Smoothing = smoothing });

        AssertIntensities([6.2392, 32.508, 25.576, 28.323, 12.491, 15.09, 1.4679], fit, 0.01);
        Expect.Close(10.47237, fit.EffectiveDegrees, 0.005);
    }

    private static void AssertIntensities(double[] expected, ClusterFit fit, double tolerance) =>
        Assert.All(expected.Zip(fit.IntensitiesAt(Places)), x => Expect.Close(x.First, x.Second * UnitKm2, tolerance));

    private static async Task<ClusterFit> FitAsync(ClusterFitOptions options)
    {
        var region = Region.FromBox("sumatra", 94, -6.2, 109, 6.7);
        var catalog = await Cli.JsonAsync("catalog", Needs.IndonesiaCatalog);
        var epicentres = catalog["events"].AsArray()
            .Where(x => (double)x["magnitude"] >= 5 && ((DateTimeOffset)x["time"]).Year is >= 2004 and < 2019)
            .Select(x => new GeoPoint((double)x["latitude"], (double)x["longitude"]))
            .Where(region.Contains);
        Covariate[] covariates =
        [
            new("fault", LayerFile.Read(Needs.Shared("data/layers/faults.geojson")).Shapes),
            new("trench", LayerFile.Read(Needs.Shared("data/layers/trenches.geojson")).Shapes),
        ];
        return ClusterFitter.Fit(region, epicentres, covariates, options);
    }
}
