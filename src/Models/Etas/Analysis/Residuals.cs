using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Etas.Analysis;

/// <summary>A Kolmogorov-Smirnov test against the uniform distribution on 0 to 1.</summary>
public sealed record UniformityTest(double Statistic, double PValue)
{
    internal static UniformityTest Of(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        var n = sorted.Length;
        var distance = 0.0;
        for (var i = 0; i < n; i++)
        {
            distance = Math.Max(distance, Math.Max(sorted[i] - ((double)i / n), ((i + 1.0) / n) - sorted[i]));
        }

        // Kolmogorov's series, with Stephens's (1970) correction for small samples.
        var z = distance * (Math.Sqrt(n) + 0.12 + (0.11 / Math.Sqrt(n)));
        var tail = 0.0;
        for (var k = 1; k <= 100; k++)
        {
            tail += (k % 2 == 1 ? 2 : -2) * Math.Exp(-2 * k * k * z * z);
        }

        return new UniformityTest(distance, z < 0.2 ? 1 : Math.Clamp(tail, 0, 1));
    }
}

/// <summary>
/// Ogata's (1988) residual analysis. On a clock that counts the events expected so far, a true model's events are a Poisson process
/// of rate 1. The p-values do not allow for the parameters' having been fitted, so they err towards accepting the model.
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
        var clock = new ExpectedCount(fit);
        var times = new double[sample.Targets.Length];
        var next = 0;
        var distances = new List<double>();
        var weights = new List<double>();
        foreach (var source in sample.Sources)
        {
            clock.AdvanceTo(source.Days);
            for (; next < times.Length && sample.Targets[next].Days <= source.Days; next++)
            {
                times[next] = clock.Total;
            }

            var shareInside =
                new SpatialKernelIntegral(sample.Outline, source.Place, distances, weights).Evaluate(x.ScaleKm2(source.Excess), x.Q).Value;
            clock.Add(x.Productivity(source.Excess) * shareInside);
        }

        clock.AdvanceTo(sample.Periods[^1].To);
        var gaps = times.Select((time, j) => 1 - Math.Exp((j > 0 ? times[j - 1] : 0) - time));
        return new Residuals(times, clock.Total, UniformityTest.Of(times.Select(time => time / clock.Total)), UniformityTest.Of(gaps));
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
            _weights = _omori.WeightsOf(OmoriLaw.Density(fit.Parameters));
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
                var spent = exponent < 1e-6 ? exponent : 1 - Math.Exp(-exponent);
                count += _sums[k] * spent / _omori.RatesPerDay[k];
                _sums[k] *= 1 - spent;
            }

            _days = days;
            Total = counted ? Total + count : Total;
        }
    }
}
