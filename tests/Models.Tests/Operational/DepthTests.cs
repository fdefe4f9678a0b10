using Aftershock.Models.Catalogs;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Simulation;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Tests.Operational;

public class DepthTests
{
    private static readonly RegionModel Model = WorldwideModel.Create(ModelledRange.Default);
    private static readonly Earthquake Mainshock = Synthetic.Quake("main", 0, -1, 121, 7.5);

    [Fact]
    public void Aftershocks_grow_fewer_with_depth_with_no_step_at_the_models_limit_and_end_at_300_km()
    {
        Expect.Close(Aftershocks(69.9), Aftershocks(70.1), 0.02);
        Assert.InRange(Aftershocks(150) / Aftershocks(20), 0.03, 0.3);
        Expect.Close(Aftershocks(150), Aftershocks(300), 0.01);
        Assert.Equal(0, Aftershocks(301), 1e-6);
    }

    [Fact]
    public void An_intermediate_earthquake_has_a_sequence_unless_the_range_was_made_shallow_on_purpose()
    {
        var deep = Mainshock with { DepthKm = 120 };

        Assert.Equal(deep, ForecastArea.Sequence(Forecast(Model, deep), "largest").Mainshock);
        Assert.Empty(Forecast(WorldwideModel.Create(new ModelledRange(4.5, 40)), deep).Events);
    }

    [Theory]
    [InlineData(10, 0.98, 1)]
    [InlineData(70, 0.49, 0.51)]
    [InlineData(150, 0, 0.01)]
    public void A_score_counts_only_the_aftershocks_above_the_limit(double depthKm, double leastShare, double mostShare)
    {
        var deepModel = WorldwideModel.Create(new ModelledRange(4.5, 300));

        Assert.InRange(Scored(Model) / Scored(deepModel), leastShare, mostShare);

        double Scored(RegionModel model) => model
            .CreateHistory(Synthetic.Box, [Mainshock with { DepthKm = depthKm }], DeterministicParallel.Single)
            .CountsUpTo([Trigger.ToDays(Mainshock.Time) + 7], _ => 1)[0];
    }

    [Fact]
    public void Years_of_small_events_in_a_slab_hardly_raise_the_forecast_above_it()
    {
        Earthquake[] slab = [.. Enumerable.Range(1, 400).Select(i => Synthetic.Quake($"{i}", -5 * i, -1, 121, 4.7) with { DepthKm = 150 })];

        Assert.InRange(Forecast(Model, slab).Expected - Forecast(Model).Expected, 0, 0.05 * 400 / 2000);
    }

    [Fact]
    public void The_residuals_count_only_the_events_above_the_limit()
    {
        var shallow = Synthetic.Quake("shallow", -5, -1, 121, 5);
        var forecast = Forecast(Model, shallow, shallow with { Id = "deep", DepthKm = 150 });

        Assert.Equal(1, CountResiduals.Of(forecast, [new TimeWindow(Synthetic.Start.AddDays(-10), Synthetic.Start)], default)[^1].Observed);
    }

    [Fact]
    public void An_event_in_the_slab_teaches_nothing_about_one_in_the_crust()
    {
        var later = Synthetic.Quake("later", 0.1, -1, 121, 5);

        Assert.InRange(Learned(later), 0.95, 1);
        Assert.InRange(Learned(later with { DepthKm = 280, Time = later.Time.AddDays(20) }), 0, 0.5);

        static double Learned(Earthquake quake) =>
            Model.ParentCalculator.Compute([Mainshock, quake], 1, DeterministicParallel.Single)[0].Parents.Sum(x => x.Share);
    }

    private static double Aftershocks(double depthKm) =>
        Forecast(Model, Mainshock with { DepthKm = depthKm }).Expected - Forecast(Model).Expected;

    private static RegionForecast Forecast(RegionModel model, params Earthquake[] events)
    {
        var forecaster = new RegionForecaster(new RegionGrid(Synthetic.Box, 0), model);
        forecaster.CatchUp(events);
        return forecaster.Forecast(Synthetic.Start.AddMinutes(20), TimeSpan.FromDays(1));
    }
}
