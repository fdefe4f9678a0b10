using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;

namespace Aftershock.Models.Tests.Etas;

public class FitOptionTests
{
    private static readonly TimeWindow Period = Synthetic.Years(25);
    private static readonly EtasData Data = new(Synthetic.Box, ModelledRange.Default, [Period], Synthetic.Catalog(71, Period));
    private static readonly EtasFit Free = EtasFitter.Fit(Data, new EtasFitOptions());

    public static TheoryData<EtasParameter> Names => [.. Enum.GetValues<EtasParameter>()];

    [Theory]
    [MemberData(nameof(Names))]
    public void Both_optimisers_agree_with_any_parameter_fixed(EtasParameter name)
    {
        var value = Free.Parameters.Get(name) + (0.5 * Free.StandardErrors[name]);
        var options = new EtasFitOptions { Fixed = new Dictionary<EtasParameter, double> { [name] = value } };
        var newton = EtasFitter.Fit(Data, options);
        var dfp = EtasFitter.Fit(Data, options with { Optimizer = EtasOptimizer.Dfp });

        Assert.True(newton.Converged && dfp.Converged);
        Assert.Equal((value, 7, false), (newton.Parameters.Get(name), newton.FreeParameters, newton.StandardErrors.ContainsKey(name)));
        Assert.All(newton.StandardErrors, x => Assert.Equal(newton.Parameters.Get(x.Key), dfp.Parameters.Get(x.Key), 0.02 * x.Value));
        Assert.All(newton.StandardErrors, x => Assert.InRange(x.Value / Free.StandardErrors[x.Key], 0.2, 1.2));
    }

    [Fact]
    public void Dfp_reaches_the_same_optimum()
    {
        var dfp = EtasFitter.Fit(Data, new EtasFitOptions { Optimizer = EtasOptimizer.Dfp });

        Assert.All(Enum.GetValues<EtasParameter>(), name => Expect.Close(Free.Parameters.Get(name), dfp.Parameters.Get(name), 2e-3));
        Assert.Equal(Free.LogLikelihood, dfp.LogLikelihood, 0.01);
    }

    [Theory]
    [InlineData(EtasOptimizer.Newton)]
    [InlineData(EtasOptimizer.Dfp)]
    public void A_parameter_whose_optimum_is_beyond_its_bound_is_flagged_and_has_no_error(EtasOptimizer optimizer)
    {
        // Here larger events have narrower aftershock zones, which needs a negative γ.
        var events = Synthetic.Catalog(72, Period, model: Synthetic.Model(parameters: Synthetic.Truth with { Gamma = -1 }));
        var fit = EtasFitter.Fit(
            new EtasData(Synthetic.Box, ModelledRange.Default, [Period], events), new EtasFitOptions { Optimizer = optimizer });

        Assert.True(fit.Converged);
        Assert.Equal([EtasParameter.Gamma], fit.AtBound);
        Assert.Equal(7, fit.StandardErrors.Count);
    }

    [Fact]
    public void About_95_percent_of_the_intervals_hold_the_truth()
    {
        var fits = Enumerable.Range(100, 60).Select(seed =>
            KnownBackground.Fit(new EtasData(Synthetic.Box, ModelledRange.Default, [Period], Synthetic.Catalog(seed, Period)), 2e-7));
        var scores = fits
            .SelectMany(fit => fit.StandardErrors.Select(x => (fit.Parameters.Get(x.Key) - Synthetic.Truth.Get(x.Key)) / x.Value))
            .ToList();

        Assert.Equal(480, scores.Count);
        Assert.InRange(scores.Count(z => Math.Abs(z) < 1.96) / 480.0, 0.92, 0.98);
    }

    [Fact]
    public void The_temporal_model_recovers_its_parameters_and_has_the_plain_likelihood()
    {
        var events = Synthetic.Catalog(73, Period, model: Synthetic.Model(parameters: Synthetic.Truth with { D2Km2 = 0.01 }));
        var fit = TemporalEtas.Fit(new EtasData(Synthetic.Box, ModelledRange.Default, [Period], events), new EtasFitOptions());
        var x = fit.Parameters;
        var plain = events.Sum(target => Math.Log(x.Mu + events.Where(source => source.Time < target.Time).Sum(source =>
            Size(source) * (x.P - 1) / x.CDays * Math.Pow(1 + ((target.Time - source.Time).TotalDays / x.CDays), -x.P))));
        plain -= (x.Mu * Period.Days)
            + events.Sum(source => Size(source) * (1 - Math.Pow(1 + ((Period.To - source.Time).TotalDays / x.CDays), 1 - x.P)));

        Assert.Equal(plain, fit.LogLikelihood, 1e-5);
        Assert.Equal(2e-7 * 445_000, x.Mu, 3 * fit.StandardErrors[EtasParameter.Mu]);
        Assert.All(
            TemporalEtas.Parameters.Skip(1), name => Assert.Equal(Synthetic.Truth.Get(name), x.Get(name), 3 * fit.StandardErrors[name]));

        double Size(Earthquake quake) => x.A * Math.Exp(x.Alpha * (quake.Magnitude - 4.5));
    }

    [Theory]
    [InlineData(0.8, 0)]
    [InlineData(1.3, 0.02)]
    public void The_omori_law_is_recovered_on_either_side_of_p_equal_to_one(double p, double fromDays)
    {
        const double C = 0.05;
        var random = new Random(5);
        var start = Math.Pow(C, 1 - p);
        var end = Math.Pow(100 + C, 1 - p);
        var delays = Enumerable.Range(0, 3000).Select(_ => Math.Pow(double.Lerp(start, end, random.NextDouble()), 1 / (1 - p)) - C);
        var fit = OmoriUtsu.Fit(delays, fromDays, 100);

        Assert.Empty(fit.AtBound);
        Assert.Equal(p, fit.P.Value, 3 * fit.P.StandardError.Value);
        Assert.Equal(C, fit.CDays.Value, 3 * fit.CDays.StandardError.Value);
        Assert.Equal(3000 * (1 - p) / (end - start), fit.K.Value, 3 * fit.K.StandardError.Value);
        Assert.InRange(fit.P.StandardError.Value, 0.005, 0.03);
    }
}
