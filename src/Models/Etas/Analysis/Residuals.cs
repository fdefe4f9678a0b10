using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Etas.Analysis;

/// <summary>
/// The residual analysis of Ogata (1988). Transformed time counts the events expected so far, and in it a true model's events are a Poisson
/// process of rate 1. The p-values ignore that the parameters were fitted, so they err towards accepting the model.
/// </summary>
/// <param name="TransformedTimes">The number expected before each target.</param>
/// <param name="Expected">The number expected in all.</param>
/// <param name="Times">Whether the transformed times are spread evenly, which fails when the rate drifts.</param>
/// <param name="Intervals">Whether the gaps between them are exponential, which fails when clustering is left over.</param>
public sealed record Residuals(IReadOnlyList<double> TransformedTimes, double Expected, UniformityTest Times, UniformityTest Intervals)
{
    public static Residuals Of(EtasFit fit)
    {
        var sample = fit.Sample;
        var x = fit.Parameters;
        var expected = new ExpectedCount(fit);
        var times = new double[sample.Targets.Length];
        var next = 0;
        var distances = new List<double>();
        var weights = new List<double>();
        foreach (var source in sample.Sources)
        {
            expected.AdvanceTo(source.Days);
            for (; next < times.Length && sample.Targets[next].Days <= source.Days; next++)
            {
                times[next] = expected.Total;
            }

            var shareInside =
                new SpatialKernelIntegral(sample.Outline, source.Place, distances, weights).Evaluate(x.ScaleKm2(source.Excess), x.Q).Value;
            expected.Add(x.Productivity(source.Excess) * shareInside);
        }

        expected.AdvanceTo(sample.Periods[^1].To);
        var gaps = times.Select((time, j) => 1 - Math.Exp((j > 0 ? times[j - 1] : 0) - time));
        var shares = times.Select(time => time / expected.Total);
        return new Residuals(times, expected.Total, UniformityTest.Compute(shares), UniformityTest.Compute(gaps));
    }

    /// <summary>Integrates the region's rate over the observed periods, by running sums of exponentials, in linear time.</summary>
    private sealed class ExpectedCount
    {
        private readonly OmoriExpansion _omori;
        private readonly (double From, double To)[] _periods;
        private readonly double[] _weights;
        private readonly double[] _sums;
        private readonly double _backgroundPerDay;
        private double _days;

        public ExpectedCount(EtasFit fit)
        {
            _omori = new OmoriExpansion(fit.Parameters);
            _periods = fit.Sample.Periods;
            _days = Math.Min(0, fit.Sample.Sources[0].Days);
            _weights = _omori.Weights(OmoriLaw.Density(fit.Parameters));
            _sums = new double[_weights.Length];
            _backgroundPerDay = fit.Background.Expected / fit.Sample.ObservedDays;
        }

        public double Total { get; private set; }

        public void Add(double productivity) => Arrays.AddScaled(_sums, productivity, _weights);

        public void AdvanceTo(double days)
        {
            foreach (var (from, to) in _periods)
            {
                Step(Math.Min(days, from), counted: false);
                Step(Math.Min(days, to), counted: true);
            }
        }

        private void Step(double days, bool counted)
        {
            if (days <= _days)
            {
                return;
            }

            var count = _backgroundPerDay * (days - _days);
            for (var k = 0; k < _sums.Length; k++)
            {
                var exponent = _omori.RatesPerDay[k] * (days - _days);
                var decayed = exponent < 1e-6 ? exponent : 1 - Math.Exp(-exponent);
                count += _sums[k] * decayed / _omori.RatesPerDay[k];
                _sums[k] *= 1 - decayed;
            }

            _days = days;
            if (counted)
            {
                Total += count;
            }
        }
    }
}
