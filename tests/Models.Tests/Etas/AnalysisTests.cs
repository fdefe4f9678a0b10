using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Analysis;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Tests.Etas;

public class AnalysisTests
{
    private static readonly TimeWindow Period = Synthetic.Years(25);
    private static readonly List<Earthquake> Events = Synthetic.Catalog(81, Period);
    private static readonly EtasFit Fit = FitTo(Events, Period);

    [Fact]
    public void The_most_likely_parent_is_the_one_that_a_full_search_finds()
    {
        var sources = Fit.Sample.Sources;
        foreach (var (j, parentage) in Parentage.Of(Fit).Index())
        {
            var rates = sources[..j].Select(source => ScalarEtas.Rate(
                Fit.Parameters, source.Excess, sources[j].Days - source.Days,
                Math.Pow(double.Hypot(sources[j].X - source.X, sources[j].Y - source.Y), 2))).ToList();

            Assert.Equal(j == 0 ? null : Events[rates.IndexOf(rates.Max())], parentage.Parent);
            Assert.Equal(j == 0 ? 0 : (1 - parentage.BackgroundProbability) * rates.Max() / rates.Sum(), parentage.ParentProbability, 1e-8);
        }
    }

    [Fact]
    public void Residuals_accept_the_true_model_and_add_up_to_the_events_even_with_an_auxiliary_period_and_a_gap()
    {
        var fit = FitTo(
            Events, new TimeWindow(Synthetic.Years(3).To, Synthetic.Years(10).To), new TimeWindow(Synthetic.Years(12).To, Period.To));
        var residuals = Residuals.Of(fit);

        Expect.Close(fit.Data.Targets.Count, residuals.Expected, 1e-3);
        Assert.Equal(residuals.TransformedTimes.Order(), residuals.TransformedTimes);
        Assert.True(residuals.Times.PValue > 0.05 && residuals.Intervals.PValue > 0.05);
    }

    [Fact]
    public void Residuals_reject_a_catalogue_whose_network_improved()
    {
        var thinned = Events.Where((quake, i) => quake.Time > Synthetic.Years(12).To || i % 3 == 0);

        Assert.InRange(Residuals.Of(FitTo(thinned, Period)).Times.PValue, 0, 0.001);
    }

    // A statistic of 1.358/√n is the 5 percent point of Kolmogorov's distribution.
    [Fact]
    public void The_uniformity_test_has_the_tabulated_critical_value() =>
        Assert.Equal(
            0.05, UniformityTest.Compute(Enumerable.Range(0, 40_000).Select(i => i / 40_000.0 * (1 - (1.358 / 200)))).PValue, 0.003);

    [Fact]
    public void The_maps_integrate_to_the_counts_and_show_a_sequence()
    {
        var largest = Events.MaxBy(quake => quake.Magnitude);
        var maps = EtasMaps.Of(Fit, largest.Time.AddHours(1));
        var cells = maps.Total.Cells;

        Expect.Close(Fit.BackgroundProbabilities.Sum(), Count(maps.Background), 2e-3);
        Expect.Close(Events.Count, Count(maps.Total), 0.05);
        Assert.InRange(maps.Intensity.Peaks(50).First().Place.DistanceKm(largest.Epicentre), 0, 25);
        Assert.InRange(maps.Clustering.Values[cells.IndexOf(largest.Epicentre).Value], 0.6, 1);

        double Count(CellMap map) => map.Values.Select((rate, i) => rate * cells.CellAreaKm2(i / cells.Columns)).Sum() * Period.Days;
    }

    [Fact]
    public void The_branching_ratio_is_the_mean_productivity()
    {
        var mean = Enumerable.Range(0, 300_000)
            .Select(i => (i + 0.5) * 1e-4)
            .Sum(m => 0.25 * Math.Exp(1.5 * m) * Math.Log(10) * Math.Pow(10, -m) * 1e-4);

        Expect.Close(mean, Synthetic.Truth.BranchingRatio(1), 1e-6);
        Assert.Equal(double.PositiveInfinity, Synthetic.Truth.BranchingRatio(0.6));
    }

    private static EtasFit FitTo(IEnumerable<Earthquake> events, params TimeWindow[] periods) =>
        EtasFitter.Fit(new EtasData(Synthetic.Box, ModelledRange.Default, periods, events), new EtasFitOptions());
}
