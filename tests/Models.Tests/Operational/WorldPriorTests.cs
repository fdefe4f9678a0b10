using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Tests.Operational;

public class WorldPriorTests
{
    [Fact]
    public void The_mean_and_spread_between_regions_are_recovered_from_noisy_fits()
    {
        var random = new Random(1);
        var used = NormalPrior.Broad;
        var count = used.Mean.Count;
        var information = CreateMatrix.DenseIdentity<double>(count) / (0.3 * 0.3);
        var covariance = (information + used.Covariance.Inverse()).Inverse();
        var posteriors = Enumerable.Range(0, 150).Select(_ =>
        {
            // The first coefficient differs between regions by 0.6 round -4, and each fit has an error of 0.3.
            var estimate = used.Mean.MapIndexed((a, mean) =>
                (a == 0 ? Normal.Sample(random, -4, 0.6) : mean) + Normal.Sample(random, 0, 0.3));
            return new NormalPrior(covariance * ((information * estimate) + used.Covariance.Solve(used.Mean)), covariance);
        });
        var prior = HierarchicalPrior.Estimate([.. posteriors], used);

        Assert.Equal(-4, prior.Mean[0], 0.15);
        Assert.Equal(0.6, Math.Sqrt(prior.Covariance[0, 0]), 0.12);
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(5.5)]
    public void A_large_earthquake_has_ten_times_the_aftershocks_for_each_unit_that_the_threshold_falls(double threshold)
    {
        Expect.Close(Productivity(4.5) * Math.Pow(10, 4.5 - threshold), Productivity(threshold), threshold < 4.5 ? 1e-9 : 0.3);
        Assert.Null(OperationalChecks.FindImplausibleValue(WorldwideModel.Create(new ModelledRange(threshold, 70))));

        static double Productivity(double threshold)
        {
            var model = WorldwideModel.Create(new ModelledRange(threshold, 70));
            return TriggerPair.Typical(7.5, model.Operational.Coefficients, model.ParentCalculator).Prompt.Omori.K;
        }
    }

    // Page et al. (2016) found oceanic plate boundaries to be a fifth as productive as subduction zones.
    [Fact]
    public void Oceanic_transforms_are_far_less_productive_than_subduction_zones()
    {
        GeoPoint[] transforms = [new(-0.5, -20), new(-55, -128), new(-53, 25)];
        GeoPoint[] trenches = [new(38, 143), new(-13, 166.5), new(-35, -73)];

        Assert.InRange(trenches.Average(WorldPriors.Shipped.Setting.At) - transforms.Average(WorldPriors.Shipped.Setting.At), 0.7, 2.5);
    }
}
