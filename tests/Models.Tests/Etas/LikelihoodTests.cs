using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using MathNet.Numerics;

namespace Aftershock.Models.Tests.Etas;

public class LikelihoodTests
{
    private const double Background = 2e-7;

    private static readonly List<Earthquake> Events = WithTies(Synthetic.Catalog(1, Synthetic.Years(8)));

    [Fact]
    public void Every_vector_width_matches_the_scalar_sum()
    {
        var sample = Sample([Synthetic.Years(8)]);
        var expected = ScalarEtas.SumOfLogs(Synthetic.Truth, [.. sample.Sources.Select(e => (e.Days, e.X, e.Y, e.Excess))], Background);
        var lists = new ExactLists(sample);
        var theta = TransformedParameters.From(Synthetic.Truth);
        TriggerMoments[] results =
        [
            TriggerSum.Evaluate<Simd512>(lists, theta, withHessian: true, DeterministicParallel.Single),
            TriggerSum.Evaluate<SimdNative>(lists, theta, withHessian: false, DeterministicParallel.Single),
        ];
        Assert.All(results.Select(moments => moments.SumOfLogs(Uniform(sample).Rates)), actual =>
        {
            Expect.Close(expected.Value, actual.Value, 1e-12);
            Assert.All(expected.Gradient.Zip(actual.Gradient), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
        });
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(1.002)]
    public void The_gradient_and_the_hessian_match_finite_differences(double p)
    {
        const double Step = 1e-5;
        var sample = Sample([Synthetic.Years(3), new TimeWindow(Synthetic.Years(4).To, Synthetic.Years(8).To)]);
        var likelihood = new EtasLikelihood(sample, DeterministicParallel.Single);
        var theta = TransformedParameters.From(Synthetic.Truth);
        theta[TransformedParameters.P] = p;
        var centre = At(0, 0);
        for (var a = 0; a < TransformedParameters.Count; a++)
        {
            var above = At(a, Step);
            var below = At(a, -Step);
            Assert.Equal((above.Value - below.Value) / (2 * Step), centre.Gradient[a], 1e-3);
            for (var b = 0; b < TransformedParameters.Count; b++)
            {
                Assert.Equal((above.Gradient[b] - below.Gradient[b]) / (2 * Step), centre.Hessian[a, b], 1e-3);
            }
        }

        Derivatives At(int a, double change) =>
            likelihood.Evaluate([.. theta.Select((value, i) => i == a ? value + change : value)]).LogLikelihood(Uniform(sample));
    }

    // For q = 3/2 the mass in a rectangle with a corner at the source is atan(a b / √(s (a² + b² + s))) / 2π.
    [Theory]
    [InlineData(50, 40, 100)]
    [InlineData(0.001, 40, 100)]
    [InlineData(0, 0, 100)]
    [InlineData(0, 40, 1e-3)]
    [InlineData(-30, 500, 1e4)]
    [InlineData(399.99, 299.9, 0.01)]
    public void A_kernels_mass_in_a_rectangle_matches_the_closed_form(double x, double y, double scale)
    {
        var expected = Corner(400 - x, 300 - y) - Corner(-x, 300 - y) - Corner(400 - x, -y) + Corner(-x, -y);
        var manyEdges = new PlanePolygon(
        [[
            .. Enumerable.Range(0, 200).Select(i => new PlanePoint(2 * i, 0)),
            new(400, 0), new(400, 300), .. Enumerable.Range(0, 100).Select(i => new PlanePoint(0, 300 - (3 * i))),
        ]]);
        foreach (var outline in new[] { PlanePolygon.Rectangle(0, 0, 400, 300), manyEdges })
        {
            Assert.Equal(expected, new SpatialKernelIntegral(outline, new PlanePoint(x, y), [], []).Evaluate(scale, 1.5).Value, 1e-6);
        }

        double Corner(double a, double b) => Math.Atan(a * b / Math.Sqrt(scale * ((a * a) + (b * b) + scale))) / Math.Tau;
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(1.0)]
    [InlineData(1.003)]
    [InlineData(1.6)]
    public void The_omori_integral_matches_quadrature(double p) => Expect.Close(
        Integrate.OnClosedInterval(t => Math.Pow(1 + (t / 0.05), -p) / 0.05, 0, 30, 1e-12), OmoriIntegral.UpTo(30, 0.05, p).Value, 1e-9);

    private static FitSample Sample(TimeWindow[] periods) =>
        FitSample.From(new EtasData(Synthetic.Box, ModelledRange.Default, periods, Events));

    private static BackgroundRates Uniform(FitSample sample) => new(1, [.. sample.Targets.Select(_ => Background)], 0);

    private static List<Earthquake> WithTies(List<Earthquake> events) =>
        [.. events, events[5] with { Id = "same time and place" }, events[9] with { Id = "same place", Time = events[9].Time.AddHours(1) }];
}
