using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational;
using Aftershock.Models.Operational.Fitting;

namespace Aftershock.Models.Tests.Forecasts;

public class RefitTests
{
    private static readonly TimeWindow Period = Synthetic.Years(20);
    private static readonly List<Earthquake> Events = Synthetic.Catalog(11, Period);

    [Fact]
    public void The_background_map_holds_the_declustered_rate()
    {
        var model = new Refit().Run(Data(Events)).Model;
        var grid = new RegionGrid(Synthetic.Box, 0);
        var forecast = new RegionForecaster(grid, model).Forecast(Period.To, TimeSpan.FromDays(1));
        var background = forecast.Expected / forecast.Secondary.Factor;

        Assert.Equal(ModelOrigin.Fitted, model.Origin);
        Expect.Close(2e-7 * grid.AreaKm2, background, 0.15);
        Expect.Close(Events.Count / Period.Days, background * model.LongTermFactor, 0.015);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(60)]
    public void Too_few_events_give_generic_parameters_on_their_own_background(int count)
    {
        var model = new Refit().Run(Data(Events.Where((_, i) => i % 10 == 0).Take(count))).Model;
        var forecast = new RegionForecaster(new RegionGrid(Synthetic.Box, 0), model).Forecast(Period.To, Period.To - Period.From);

        Assert.Equal(ModelOrigin.Generic, model.Origin);
        Expect.Close(EtasParameters.Generic(4.5).Alpha, model.Parameters.Alpha, 1e-12);
        Expect.Close(Math.Max(0.5, count), forecast.Expected / forecast.Secondary.Factor, 0.2);
    }

    [Fact]
    public void Too_few_events_do_not_replace_a_fitted_model()
    {
        var result = new Refit { Current = Synthetic.Model() }.Run(Data(Events.Take(100)));

        Assert.Null(result.Model);
        Assert.Contains("too few events", result.Refusal);
    }

    [Fact]
    public void A_catalogue_that_lists_every_event_twice_is_refused_and_the_model_in_use_stays()
    {
        var duplicates = Events.Select(quake => quake with { Id = $"{quake.Id} again", Time = quake.Time.AddSeconds(1) });
        var result = new Refit { Current = Synthetic.Model() }.Run(Data(Events.Concat(duplicates)));

        Assert.Null(result.Model);
        Assert.NotNull(result.Refusal);
    }

    [Fact]
    public void A_fit_that_did_not_converge_or_is_worse_than_its_start_is_rejected()
    {
        var fit = EtasFitter.Fit(Data(Events), new EtasFitOptions());
        var model = RegionModel.From(fit);

        Assert.Null(Refit.FindRejectionReason(fit, model));
        Assert.Contains("did not converge", Refit.FindRejectionReason(fit with { Converged = false }, model));
        Assert.Contains("worse", Refit.FindRejectionReason(fit with { StartLogLikelihood = fit.LogLikelihood + 1 }, model));
        var withoutAlpha = fit with { Parameters = fit.Parameters with { Alpha = double.NaN } };
        Assert.Contains("alpha is NaN", Refit.FindRejectionReason(withoutAlpha, model));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(60)]
    public void A_region_with_few_events_or_none_gets_an_operational_model_near_the_worldwide_one(int count)
    {
        var events = Events.Where((_, i) => i % 10 == 0).Take(count).ToList();
        var model = new Refit { Surroundings = events }.Run(Data(events)).Model;
        var term = model.Operational.Terms["productivity.rupture"];

        Assert.Equal(ModelOrigin.Generic, model.Origin);
        Assert.Equal(WorldPriors.Shipped.Means["productivity.rupture"], term.Value, count == 0 ? 1e-12 : 0.7);
        Assert.Null(OperationalChecks.FindImplausibleValue(model));
    }

    [Fact]
    public void Sound_catalogues_pass_the_operational_checks() => Assert.All(Enumerable.Range(48, 8), seed =>
    {
        var events = Synthetic.Catalog(seed, Synthetic.Years(8));
        var data = new EtasData(Synthetic.Box, ModelledRange.Default, [Synthetic.Years(8)], events);
        var result = new Refit { Surroundings = events, Current = WorldwideModel.Create(ModelledRange.Default) }.Run(data);

        Assert.Null(result.Refusal);
    });

    [Theory]
    [InlineData("decay.magnitude", -0.4, "the operational p of an M8")]
    [InlineData("productivity.rupture", 6, "aftershocks of an M8")]
    [InlineData("onset.base", double.NaN, "is NaN")]
    public void An_operational_stage_with_an_implausible_coefficient_is_rejected(string name, double value, string reason)
    {
        var terms = new Dictionary<string, Estimate>(Fitted.Model.Operational.Terms) { [name] = new(value, null) };
        var changed = Fitted.Model with { Operational = Fitted.Model.Operational with { Terms = terms } };

        Assert.Null(OperationalChecks.FindImplausibleValue(Fitted.Model));
        Assert.Contains(reason, OperationalChecks.FindImplausibleValue(changed));
    }

    [Fact]
    public void An_operational_stage_that_did_not_converge_or_is_worse_than_the_model_in_use_is_rejected()
    {
        var fit = OperationalFit.Of(EtasFitter.Fit(Fitted.Data, new EtasFitOptions()), Fitted.Events, 2, default).Estimate;
        var stoppedEarly = fit with { Mode = fit.Mode with { Value = fit.Mode.Value - 10 } };

        Assert.Null(OperationalChecks.FindRejectionReason(fit, Fitted.Model.Operational));
        Assert.Contains("did not converge", OperationalChecks.FindRejectionReason(fit with { Converged = false }, null));
        Assert.Contains("worse", OperationalChecks.FindRejectionReason(stoppedEarly, Fitted.Model.Operational));
    }

    private static EtasData Data(IEnumerable<Earthquake> events) => new(Synthetic.Box, ModelledRange.Default, [Period], events);
}
