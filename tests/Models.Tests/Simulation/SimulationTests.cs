using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Simulation;

namespace Aftershock.Models.Tests.Simulation;

public class SimulationTests
{
    private static readonly Earthquake Mainshock = Synthetic.Quake("main", -0.05, -1, 121, 7.5);
    private static readonly ForecastArea Whole = new(Synthetic.Box);

    [Theory]
    [InlineData(false, true, 1)]
    [InlineData(false, true, 7)]
    [InlineData(false, false, 7)]
    [InlineData(true, true, 1)]
    [InlineData(true, true, 7)]
    [InlineData(true, false, 7)]
    public void The_fast_estimate_agrees_with_the_simulation(bool isOperational, bool inSequence, int days)
    {
        // A simulation's uncertainty about the parameters follows from the number of events fitted, which an invented model lacks.
        var model = isOperational ? Fitted.Model : Synthetic.Model() with { Events = 1000 };
        var fast = FastForecast(model, inSequence ? [Mainshock] : [], days);
        var counts = Simulate(fast, new SimulationOptions { Simulations = 20_000 }).Counts;
        var sixes = counts.First(count => count.Magnitude == 6);

        Expect.Close(counts[0].Expected, fast.Expected, 0.1);
        Expect.Close(sixes.Probability, fast.ChanceOf(6), 0.2);

        // Only the simulation knows that a sequence may prove very poor in aftershocks.
        Expect.Close(counts[0].Probability, fast.ChanceOf(counts[0].Magnitude), isOperational && inSequence ? 0.15 : 0.05);
    }

    [Fact]
    public void A_simulated_forecast_has_the_mean_of_whole_simulated_catalogues()
    {
        var model = Synthetic.Model();
        var week = new TimeWindow(Synthetic.Start, Synthetic.Start.AddDays(7));
        var mean = Enumerable.Range(0, 600).Average(seed => new EtasSimulator(model, seed) { MaxMagnitude = 9.5 }
            .Simulate(Synthetic.Box, week, [Mainshock]).Count(quake => Synthetic.Box.Contains(quake.Epicentre)));

        Expect.Close(mean, Simulate(FastForecast(model, [Mainshock], 7), new SimulationOptions()).Counts[0].Expected, 0.08);
    }

    [Fact]
    public void Without_triggering_the_counts_are_poisson()
    {
        var model = Synthetic.Model(1e-5, Synthetic.Truth with { A = 0 }) with { Events = 1_000_000 };
        var basis = FastForecast(model, [], 10 / (1e-5 * new RegionGrid(Synthetic.Box, 0).AreaKm2));
        var counts = Simulate(basis, new SimulationOptions { Simulations = 50_000 }).Counts;

        Assert.Equal((4, 10, 17), (counts[0].Low, counts[0].Median, counts[0].High));
        Expect.Close(1 - Math.Exp(-10 * Math.Pow(10, -1.5)), counts.First(count => count.Magnitude == 6).Probability, 0.05);
    }

    [Fact]
    public void The_result_does_not_depend_on_the_threads_but_on_the_seed()
    {
        var basis = FastForecast(Fitted.Model, [Mainshock], 7);

        Assert.Equal(Mean(1, 0), Mean(3, 0));
        Assert.NotEqual(Mean(1, 0), Mean(1, 1));

        double Mean(int threads, int seed) =>
            Simulate(basis, new SimulationOptions { Simulations = 500, Threads = threads, Seed = seed }).Counts[0].Expected;
    }

    [Fact]
    public void A_model_with_more_than_one_aftershock_for_each_event_does_not_run_away()
    {
        var model = Synthetic.Model(parameters: Synthetic.Truth with { A = 1, Alpha = 2.3 }) with { Events = 1000 };
        var window = Simulate(FastForecast(model, [Mainshock], 7), new SimulationOptions { Simulations = 400 });

        Assert.Equal(0, window.Capped);
        Assert.InRange(window.Counts[0].Expected / window.Counts[0].Median, 0.9, 1.3);
    }

    [Fact]
    public void A_catalogue_too_large_to_hold_ends_flagged()
    {
        var model = Synthetic.Model(backgroundPerDayPerKm2: 0.01) with { Events = 1000 };
        var window = Simulate(FastForecast(model, [], 365), new SimulationOptions { Simulations = 4 });

        Assert.Equal((4, 4), (window.Simulations, window.Capped));
    }

    [Fact]
    public void Poisson_counts_extend_to_a_smaller_magnitude_as_poisson_counts()
    {
        var model = Synthetic.Model(1e-5, Synthetic.Truth with { A = 0 }) with { Events = 1_000_000 };
        var basis = FastForecast(model, [], 1 / (1e-5 * new RegionGrid(Synthetic.Box, 0).AreaKm2));
        var smaller = Simulate(basis, new SimulationOptions { Simulations = 50_000 }).Counts[0].ExtendDownTo(3.5);

        Assert.Equal((4, 10), (smaller.Low, smaller.Median));
        Assert.InRange(smaller.High, 17, 18);
        Expect.Close(10, smaller.Expected, 0.02);
    }

    [Fact]
    public void A_sequence_is_the_zone_round_its_mainshock_and_counts_those_as_large()
    {
        var basis = FastForecast(Synthetic.Model(), [Mainshock, Synthetic.Quake("far", -0.01, 1.5, 118.5, 7)], 7);
        var forecast = FullForecast.Of(basis, ForecastArea.Sequence(basis, "largest"), [basis.Horizon], new SimulationOptions(), default);
        var all = forecast.Windows[0].Counts[0];
        var above = forecast.AboveLargest(forecast.Windows[0]);

        Assert.Equal((Mainshock, 7.5), (forecast.Largest, above.Magnitude));
        Expect.Close(90.2, forecast.Area.Circle.Value.RadiusKm, 1e-3);
        Expect.Close(all.Expected / 1000, above.Expected, 1e-9);
        Assert.InRange(all.Expected / basis.Expected, 0.5, 0.75);
    }

    [Fact]
    public void The_magnitude_law_follows_a_bend_that_one_slope_misses()
    {
        // b is 1.4 up to M5.5, and 0.9 above.
        var random = new Random(2);
        double[] magnitudes = [.. Enumerable.Range(0, 200_000).Select(_ => -Math.Log10(1 - random.NextDouble()))
            .Select(decades => decades < 1.4 ? 4.5 + (decades / 1.4) : 5.5 + ((decades - 1.4) / 0.9))];
        var law = MagnitudeLaw.Estimate(magnitudes, 4.5);

        Expect.Close(Math.Pow(10, -1.4 - (0.9 * 1.5)), law.ShareAbove(7), 0.15);
        Assert.True(GutenbergRichter.Estimate(magnitudes, 4.5).ShareAbove(2.5) < law.ShareAbove(7) / 2);
        Assert.Equal(6.73, law.MagnitudeAtShare(law.ShareAbove(6.73)), 1e-9);
    }

    private static WindowForecast Simulate(RegionForecast basis, SimulationOptions options) =>
        FullForecast.Of(basis, Whole, [basis.Horizon], options, default).Windows[0];

    private static RegionForecast FastForecast(RegionModel model, Earthquake[] events, double days)
    {
        var forecaster = new RegionForecaster(new RegionGrid(Synthetic.Box, 0), model);
        forecaster.CatchUp(events);
        return forecaster.Forecast(Synthetic.Start, TimeSpan.FromDays(days));
    }
}
