using Aftershock.Models.Catalogs;
using CsCheck;

namespace Aftershock.Models.Tests.Catalogs;

public class CatalogTests
{
    [Theory]
    [InlineData(0.8, 0.1)]
    [InlineData(1.3, 0.1)]
    [InlineData(1.0, 0.5)]
    [InlineData(1.1, 0)]
    public void The_b_value_of_binned_magnitudes_is_recovered(double b, double bin)
    {
        var random = new Random(1);
        var exact = Enumerable.Range(0, 40_000).Select(_ => 3 - (Math.Log10(1 - random.NextDouble()) / b));
        var estimate = GutenbergRichter.Estimate([.. exact.Select(m => bin > 0 ? Math.Round(m / bin) * bin : m)], 3.5);

        Assert.Equal(b, estimate.B, 3 * estimate.StandardError);
        Expect.Close(b / Math.Sqrt(estimate.Count), estimate.StandardError, 0.1);
    }

    [Fact]
    public void Completeness_is_found_and_b_positive_is_not_biased_by_events_missed_after_large_ones()
    {
        var random = new Random(2);
        var all = Enumerable.Range(0, 200_000).Select(_ => Math.Round(1.95 - Math.Log10(1 - random.NextDouble()), 1)).ToList();
        var network = Completeness.Estimate([.. all.Where(m => random.NextDouble() < Math.Pow(10, 2.5 * (m - 3)))]);
        var masked = all.Where((m, i) => i == 0 || m > all[i - 1] - 0.25).ToList();

        Assert.Equal((3.0, 3.2), (network.Mode, network.ByMaxCurvature));
        Assert.InRange(network.ByStability.Value, 3.0, 3.2);
        Assert.Equal(1, GutenbergRichter.EstimatePositive(masked).B, 0.03);
        Assert.InRange(GutenbergRichter.Estimate(masked, 2).B, 0.5, 0.9);
    }

    [Fact]
    public void Magnitudes_without_spread_have_no_b_value() => Assert.Null(GutenbergRichter.Estimate([4.5, 4.5, 4.5], 4.5));

    [Theory]
    [InlineData(4.5, 70.0, true)]
    [InlineData(4.4999999, null, true)]
    [InlineData(4.4, 10.0, false)]
    [InlineData(7.6, 70.1, false)]
    public void The_modelled_range_includes_its_limits_and_unknown_depths(double magnitude, double? depthKm, bool modelled) =>
        Assert.Equal(modelled, ModelledRange.Default.Includes(Synthetic.Quake("a", 0, 0, 0, magnitude) with { DepthKm = depthKm }));

    [Fact]
    public void Every_instant_is_either_covered_or_in_a_gap() =>
        Gen.Select(Gen.Int[-10, 110], Gen.Int[0, 30], (from, days) => Days(from, from + days)).Array[0, 8].ForAll(200, windows =>
        {
            var union = TimeWindow.Union(windows);
            var gaps = Days(0, 100).Except(windows);
            foreach (var time in Enumerable.Range(-15, 160).Select(day => Synthetic.Start.AddDays(day)))
            {
                var covered = windows.Any(window => window.Contains(time));
                Assert.Equal(covered ? 1 : 0, union.Count(window => window.Contains(time)));
                Assert.Equal(!covered && Days(0, 100).Contains(time), gaps.Any(gap => gap.Contains(time)));
            }
        });

    private static TimeWindow Days(int from, int to) => new(Synthetic.Start.AddDays(from), Synthetic.Start.AddDays(to));
}
