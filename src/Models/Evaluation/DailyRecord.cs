using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Aftershock.Models.Evaluation;

/// <summary>The CSEP test results of a model's daily forecasts.</summary>
/// <remarks>
/// The number, spatial and magnitude tests follow Zechar, Gerstenberger and Rhoades (2010), doi:10.1785/0120090192. The paired test follows
/// Rhoades et al. (2011), doi:10.2478/s11600-011-0013-5.
/// </remarks>
public sealed class DailyRecord
{
    private readonly SpatialTestAccumulator _maps;

    internal DailyRecord(RegionModel model, List<DailyForecast> days, int[] totals, double[] magnitudes, SpatialTestAccumulator maps)
    {
        Model = model.Kind;
        Days = days;
        _maps = maps;
        var observed = days.Sum(day => day.Observed);
        NumberTest = new NumberTest(totals.Average(n => n >= observed ? 1.0 : 0), totals.Average(n => n <= observed ? 1.0 : 0));
        MagnitudeQuantile = MagnitudeTest(model.MagnitudeLaw, magnitudes);
    }

    public ModelKind Model { get; }

    public IReadOnlyList<DailyForecast> Days { get; }

    public NumberTest NumberTest { get; }

    /// <summary>The quantile of the spatial test. A value under 0.05 rejects the model.</summary>
    public double SpatialQuantile => _maps.SpatialQuantile;

    /// <summary>The quantile of the magnitude test. A value under 0.05 rejects the model.</summary>
    public double MagnitudeQuantile { get; }

    public IReadOnlyList<ReliabilityBin> Reliability => _maps.Reliability;

    public IReadOnlyList<MolchanPoint> Molchan => [.. _maps.Molchan()];

    /// <summary>The area above the Molchan curve: 0.5 for random alarms, 1 for perfect skill.</summary>
    public double AreaSkill =>
        Molchan.Zip(Molchan.Skip(1), (a, b) => (b.AlarmShare - a.AlarmShare) * (2 - a.MissedShare - b.MissedShare) / 2).Sum();

    /// <summary>The paired t-test. It takes events as independent, so its interval is narrower than clustering warrants.</summary>
    public Gain? PairedTest(DailyRecord other)
    {
        double[] differences = [.. _maps.LogCounts.Zip(other._maps.LogCounts, (a, b) => a - b)];
        if (differences.Length < 2)
        {
            return null;
        }

        var gain = differences.Average() - ((_maps.Expected - other._maps.Expected) / differences.Length);
        var margin = StudentT.InvCDF(0, 1, differences.Length - 1, 0.975) * differences.StandardDeviation() / Math.Sqrt(differences.Length);
        return new Gain(Model, other.Model, gain, gain - margin, gain + margin);
    }

    /// <summary>
    /// Returns the share of simulated catalogues of the same size that are at most as likely as the observed one, in bins of half a unit.
    /// </summary>
    internal static double MagnitudeTest(MagnitudeLaw law, double[] magnitudes)
    {
        const int Draws = 1000;
        const double Width = 0.5;
        var random = new Random(1);
        var observed = LogLikelihood(magnitudes);
        return Enumerable.Range(0, Draws)
            .Average(_ => LogLikelihood(magnitudes.Select(_ => law.MagnitudeAtShare(1 - random.NextDouble()))) <= observed ? 1.0 : 0);

        double LogLikelihood(IEnumerable<double> drawn) => drawn.CountBy(m => (int)((m - law.MinMagnitude + 1e-6) / Width)).Sum(bin =>
        {
            var from = law.MinMagnitude + (bin.Key * Width);
            var share = Math.Max(1e-300, law.ShareAbove(from) - law.ShareAbove(from + Width));
            return (bin.Value * Math.Log(share)) - MathNet.Numerics.SpecialFunctions.FactorialLn(bin.Value);
        });
    }
}
