using Aftershock.Models.Catalogs;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Simulation;

namespace Aftershock.Models.Tests.Evaluation;

public sealed class TimelineTests
{
    [Fact]
    public void Under_the_true_model_the_expected_count_keeps_up_with_the_observed_and_a_gap_adds_to_neither()
    {
        var whole = Synthetic.Years(20);
        var events = Synthetic.Catalog(7, whole);
        var basis = Forecast(events, whole.To);
        TimeWindow[] parts = [Synthetic.Years(5), new(Synthetic.Years(15).To, whole.To)];

        foreach (var periods in new[] { [whole], parts })
        {
            var last = CountResiduals.Of(basis, periods, default)[^1];
            Assert.Equal(events.Count(x => Synthetic.Box.Contains(x.Epicentre) && periods.Any(p => p.Contains(x.Time))), last.Observed);
            Assert.InRange((last.Observed - last.Expected) / Math.Sqrt(last.Expected), -3, 3);
        }
    }

    [Fact]
    public void An_interval_is_forecast_from_what_preceded_it_and_the_first_follows_omoris_law()
    {
        var main = Synthetic.Quake("main", 0, -1, 121, 7.5);
        var alone = Timeline([main]);
        var revived = Timeline([main, Synthetic.Quake("second", 0.9, -1, 121, 7.4)]);

        // A e^(alpha (m − m0)) (1 − (1 + t/c)^(1 − p)) direct aftershocks; later generations add a little, and the circle takes a little.
        var direct = 0.25 * Math.Exp(1.5 * 3) * (1 - Math.Pow(1 + (1 / 24.0 / 0.02), -0.2));
        Assert.InRange(alone[0].Expected / direct, 0.85, 1.3);
        Assert.Equal(alone.Take(3), revived.Take(3));
        Assert.Equal(alone[3] with { Observed = 1 }, revived[3]);
        Assert.True(revived[4].Expected > 2 * alone[4].Expected);

        static IReadOnlyList<SequenceStretch> Timeline(Earthquake[] events)
        {
            var basis = Forecast(events, Synthetic.Start.AddDays(3));
            return SequenceCourse.Of(basis, ForecastArea.Sequence(basis, "main"), new SimulationOptions { Simulations = 2000 }, default);
        }
    }

    private static RegionForecast Forecast(IReadOnlyCollection<Earthquake> events, DateTimeOffset time)
    {
        var forecaster = new RegionForecaster(new RegionGrid(Synthetic.Box, 0), Synthetic.Model());
        forecaster.CatchUp(events);
        return forecaster.Forecast(time, TimeSpan.FromDays(1));
    }
}
