using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using CsCheck;

namespace Aftershock.Models.Tests.Etas;

public class LargeCatalogTests
{
    private static readonly DeterministicParallel Workers = new(2, default);

    [Fact]
    public void No_grouped_rate_is_off_by_more_than_its_bound_and_no_bound_exceeds_its_allowance()
    {
        var sample = FitSample.From(Data(1, years: 30));
        var exactLists = new ExactLists(sample);
        var blocks = GroupedLists.Blocks(sample.Targets);
        var parameters = Gen.Select(
            Gen.Double[-4, 0], Gen.Double[0, 2.5], Gen.Double[1.001, 2], Gen.Double[-1, 3], Gen.Double[1.1, 4], Gen.Double[0, 2],
            (c, alpha, p, d2, q, gamma) => new EtasParameters(1, 0.3, Math.Pow(10, c), alpha, p, Math.Pow(10, d2), q, gamma));
        parameters.ForAll(25, x =>
        {
            var theta = TransformedParameters.From(x);
            var exact = TriggerSum.Evaluate(exactLists, theta, false, Workers).Rates;
            var allowances = Array.ConvertAll(exact, rate => 0.05 * (rate + 2e-7));
            var lists = new GroupedLists(sample, blocks, theta, allowances, Workers);
            var grouped = TriggerSum.Evaluate(lists, theta, false, Workers).Rates;

            Assert.All(
                exact.Index(), j => Assert.InRange(Math.Abs(grouped[j.Index] - j.Item), 0, lists.ErrorBounds[j.Index] + (1e-9 * j.Item)));
            Assert.All(allowances.Index(), j => Assert.InRange(lists.ErrorBounds[j.Index], 0, j.Item));
        });
    }

    [Fact]
    public void Ten_times_the_events_need_under_five_times_the_sources_each()
    {
        Assert.InRange(SourcesPerTarget(400) / SourcesPerTarget(40), 1, 5);

        static double SourcesPerTarget(int years)
        {
            var sample = FitSample.From(Data(2, years));
            var blocks = GroupedLists.Blocks(sample.Targets);
            var rates = TriggerSum.Evaluate(new ExactLists(sample), TransformedParameters.From(Synthetic.Truth), false, Workers).Rates;
            var lists = new GroupedLists(
                sample, blocks, TransformedParameters.From(Synthetic.Truth), [.. rates.Select(rate => 0.005 * (rate + 2e-7))], Workers);
            return Enumerable.Range(0, blocks.Count).Average(block => lists.SourcesOf(block).Length);
        }
    }

    [Fact]
    public void The_grid_smoother_matches_the_plain_sum_of_gaussians()
    {
        var random = new Random(1);
        var places = Enumerable.Range(0, 600)
            .Select(_ => new PlanePoint(300 * Math.Pow(random.NextDouble(), 3), 90 * random.NextDouble()))
            .ToArray();
        var bandwidths = Array.ConvertAll(places, _ => 5 * (1 + (0.9999 * random.NextDouble())));
        var weights = Array.ConvertAll(places, _ => random.NextDouble());
        var kernels = new GaussianKernels(places, bandwidths, new KdTree(places));
        var sources = Enumerable.Range(0, 400).ToArray();
        foreach (var smoother in new ISmoother[]
        {
            new GridSmoother(kernels, sources, 5),
            new DirectSmoother(kernels, sources, keepMatrix: false),
        })
        {
            var densities = new double[places.Length];
            smoother.Smooth(weights, densities);
            Assert.All(places.Index(), target =>
            {
                var expected = sources.Sum(j =>
                    weights[j] * Gaussian(double.Hypot(places[j].X - target.Item.X, places[j].Y - target.Item.Y), bandwidths[j]));
                Assert.Equal(expected, densities[target.Index], 1e-3 * Math.Max(expected, Gaussian(0, 10)));
            });
        }

        static double Gaussian(double r, double h) => Math.Exp(-r * r / (2 * h * h)) / (Math.Tau * h * h);
    }

    [Fact]
    public void A_large_catalogue_is_grouped_by_default_agrees_with_the_exact_fit_and_refits_in_few_evaluations()
    {
        var data = Data(3, years: 110);
        var exact = EtasFitter.Fit(data, new EtasFitOptions { Exact = true });
        var grouped = EtasFitter.Fit(data, new EtasFitOptions { Threads = 1 });
        var earlier = new EtasData(data.Region, data.Range, [data.Periods[0] with { To = data.Targets[^50].Time }], data.Sources);
        var warm = EtasFitter.Fit(data, new EtasFitOptions { Previous = EtasFitter.Fit(earlier, new EtasFitOptions()) });

        Assert.Equal(0, exact.ErrorBound);
        Assert.InRange(grouped.ErrorBound, 1e-6, 0.01);
        Assert.Equal(grouped.Parameters, EtasFitter.Fit(data, new EtasFitOptions { Threads = 3 }).Parameters);
        Assert.InRange(warm.Evaluations, 1, 3);
        Assert.InRange(warm.ErrorBound, 1e-6, 0.01);
        foreach (var fit in new[] { grouped, warm })
        {
            Assert.True(fit.Converged);
            Assert.All(exact.StandardErrors, x => Assert.Equal(exact.Parameters.Get(x.Key), fit.Parameters.Get(x.Key), x.Value / 5));
            Assert.All(exact.StandardErrors, x => Expect.Close(x.Value, fit.StandardErrors[x.Key], 0.02));
        }
    }

    [Fact]
    public void An_earlier_grouping_still_holds_after_recent_events_are_revised_deleted_and_added()
    {
        var data = Data(4, years: 30);
        var before = FitSample.From(data);
        var theta = TransformedParameters.From(Synthetic.Truth);
        var recent = data.Sources[^20];
        var earlier = new GroupedLists(before, GroupedLists.Blocks(before.Targets), theta, [.. before.Targets.Select(_ => 1e-9)], Workers);
        Earthquake[] changed =
            [.. data.Sources.Except([recent, data.Sources[^5]]), recent with { Magnitude = 7 }, data.Sources[^9] with { Id = "late" }];
        var after = FitSample.From(new EtasData(data.Region, data.Range, data.Periods, changed));

        var reused = TriggerSum.Evaluate(ExtendedLists.From(earlier, after), theta, false, Workers).Rates;
        Assert.All(
            TriggerSum.Evaluate(new ExactLists(after), theta, false, Workers).Rates.Index(),
            j => Assert.Equal(j.Item, reused[j.Index], 1e-9));
        Assert.Null(ExtendedLists.From(earlier, FitSample.From(new EtasData(data.Region, data.Range, data.Periods, data.Sources.Skip(1)))));
    }

    private static EtasData Data(int seed, int years) =>
        new(Synthetic.Box, ModelledRange.Default, [Synthetic.Years(years)], Synthetic.Catalog(seed, Synthetic.Years(years)));
}
