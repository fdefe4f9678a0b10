using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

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

    private static EtasData Data(IEnumerable<Earthquake> events) => new(Synthetic.Box, ModelledRange.Default, [Period], events);
}
