using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Tests.Etas;

public class FitTests
{
    private static readonly TimeWindow Period = Synthetic.Years(30);

    [Theory]
    [InlineData(1, 118, -4, 124, 2)]
    [InlineData(2, 177, -24, -177, -18)]
    [InlineData(3, -160, 54, -148, 61)]
    public void On_a_known_background_the_parameters_are_recovered_anywhere_on_earth(
        int seed, double west, double south, double east, double north)
    {
        var region = Region.FromBox("r", west, south, east, north);
        var data = Data(Synthetic.Catalog(seed, Period, region), region);
        var fit = KnownBackground.Fit(data, 2e-7);

        Assert.True(fit.Converged);
        Assert.All(
            Enum.GetValues<EtasParameter>(),
            name => Assert.Equal(Synthetic.Truth.Get(name), fit.Parameters.Get(name), 3 * fit.StandardErrors[name]));
    }

    // The smoothed background counts each event in its own, and so claims late aftershocks: A comes out low and p high.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void With_the_background_estimated_too_the_parameters_come_close(int seed)
    {
        var fit = EtasFitter.Fit(Data(Synthetic.Catalog(seed, Period)), new EtasFitOptions());
        var truth = Synthetic.Truth;
        var estimate = fit.Parameters;

        Assert.True(fit.Converged);
        Assert.Equal(truth.Alpha, estimate.Alpha, 0.15);
        Assert.Equal(truth.P, estimate.P, 0.12);
        Assert.Equal(truth.Gamma, estimate.Gamma, 0.25);
        Expect.Close(ScalarEtas.Rate(truth, 1, 1, 100), ScalarEtas.Rate(estimate, 1, 1, 100), 0.2);
        Expect.Close(2e-7 * new RegionGrid(Synthetic.Box, 0).AreaKm2 * Period.Days, fit.BackgroundProbabilities.Sum(), 0.15);
    }

    [Fact]
    public void The_result_is_the_same_to_the_last_bit_on_any_number_of_threads()
    {
        var data = Data(Synthetic.Catalog(4, Period));
        var one = EtasFitter.Fit(data, new EtasFitOptions { Threads = 1 });
        var five = EtasFitter.Fit(data, new EtasFitOptions { Threads = 5 });

        Assert.Equal(one.Parameters, five.Parameters);
        Assert.Equal(one.BackgroundProbabilities, five.BackgroundProbabilities);
    }

    [Theory]
    [InlineData(0.01, 0.01, 1, 1.3, 0.01, 2, 1)]
    [InlineData(2, 1, 0.1, 2, 5000, 4, 0)]
    [InlineData(0.001, 1e-5, 2.8, 1.01, 100, 1.1, 2)]
    public void A_poor_start_reaches_the_same_maximum(double a, double c, double alpha, double p, double d2, double q, double gamma)
    {
        var data = Data(Synthetic.Catalog(5, Period));
        var expected = EtasFitter.Fit(data, new EtasFitOptions());
        var fit = EtasFitter.Fit(data, new EtasFitOptions { Start = new EtasParameters(1, a, c, alpha, p, d2, q, gamma) });

        Assert.True(fit.Converged);
        Assert.All(Enum.GetValues<EtasParameter>(), name => Expect.Close(expected.Parameters.Get(name), fit.Parameters.Get(name), 5e-3));
    }

    [Fact]
    public void A_gap_in_coverage_is_not_taken_for_a_quiet_time()
    {
        TimeWindow[] covered = [Synthetic.Years(10), new(Synthetic.Years(20).To, Period.To)];
        var received = Synthetic.Catalog(6, Period).Where(quake => covered.Any(period => period.Contains(quake.Time)));
        var data = new EtasData(Synthetic.Box, ModelledRange.Default, covered, received);
        var fit = EtasFitter.Fit(data, new EtasFitOptions());

        Expect.Close(2e-7, fit.BackgroundProbabilities.Sum() / data.ObservedDays / new RegionGrid(Synthetic.Box, 0).AreaKm2, 0.15);
    }

    [Fact]
    public void Too_few_events_are_refused()
    {
        var data = Data(Synthetic.Catalog(7, Period).Take(12));

        Assert.Contains("has 12", Assert.Throws<InvalidInputException>(() => EtasFitter.Fit(data, new EtasFitOptions())).Message);
    }

    [Fact]
    public void A_fit_stops_when_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var options = new EtasFitOptions { Progress = _ => stop.Cancel() };

        Assert.Throws<OperationCanceledException>(() => EtasFitter.Fit(Data(Synthetic.Catalog(8, Period)), options, stop.Token));
    }

    private static EtasData Data(IEnumerable<Earthquake> events, Region region = null) =>
        new(region ?? Synthetic.Box, ModelledRange.Default, [Period], events);
}
