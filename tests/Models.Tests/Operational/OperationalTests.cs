using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Operational.Fitting;
using Aftershock.Models.Triggers;
using CsCheck;
using MathNet.Numerics.Integration;

namespace Aftershock.Models.Tests.Operational;

public class OperationalTests
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly Region Small = Region.FromBox("small", 120.5, -1.5, 121.5, -0.5);
    private static readonly Earthquake Mainshock = Synthetic.Quake("main", 0, -1, 121, 7.5);

    [Fact]
    public void The_likelihoods_gradient_is_that_of_its_value()
    {
        var likelihood = CreateLikelihood();
        var posterior = new Posterior(Fitted.Data, likelihood, NormalPrior.Broad, [[.. Fitted.Data.Targets.Select(_ => 2e-6)]]);
        double[] theta = [.. posterior.PriorMean.Select(mean => mean + 0.05)];
        var gradient = posterior.Evaluate(theta).Gradient;

        Assert.All(Enumerable.Range(0, theta.Length), a =>
            Assert.Equal((Moved(a, 1e-5) - Moved(a, -1e-5)) / 2e-5, gradient[a], 0.05 + (2e-3 * Math.Abs(gradient[a]))));

        double Moved(int a, double step) => posterior.Evaluate([.. theta.Select((x, i) => i == a ? x + step : x)]).Value;
    }

    [Fact]
    public void The_sampled_pairs_give_the_exact_rates()
    {
        var likelihood = CreateLikelihood();
        var sampled = likelihood.Evaluate(Fitted.Model.Operational.Coefficients).Rates;
        var exact = new OperationalHistory(Fitted.Model, [.. Fitted.Events], DeterministicParallel.Single).NewRateFunction();
        var quiet = Fitted.Model.Operational.QuietRatePerDayPerKm2;
        var errors = Fitted.Data.Targets.Zip(sampled, (quake, rate) =>
            Math.Log((quiet + rate[0]) / (quiet + exact(Trigger.ToDays(quake.Time), quake.Epicentre)))).ToList();

        Assert.InRange(errors.Max(Math.Abs), 0, 0.1);
        Assert.Equal(0, errors.Average(), 2e-3);
    }

    [Fact]
    public void The_scored_intensity_integrates_to_the_expected_count()
    {
        Earthquake[] events = [Mainshock, .. Aftershocks(6, 3)];
        var history = new OperationalHistory(Fitted.Model, events, DeterministicParallel.Single);
        var rate = history.NewRateFunction();
        double[] edges = [.. events.Select(quake => Trigger.ToDays(quake.Time)), Trigger.ToDays(Mainshock.Time) + 45];

        // Between events the rate is smooth in the logarithm of the time since the last.
        var integral = edges.Zip(edges.Skip(1), (from, to) =>
            GaussLegendreRule.Integrate(u => Math.Exp(u) * OverArea(from + Math.Exp(u)), -16, Math.Log(to - from), 32)).Sum();

        Expect.Close(integral, history.CountsUpTo([edges[^1]], TriggerRegion.ShareInside(Small))[0], 0.003);

        double OverArea(double days) => GaussLegendreRule.Integrate(
            (latitude, longitude) => rate(days, new GeoPoint(latitude, longitude)) * 111.195 * 111.195 * double.CosPi(latitude / 180),
            -1.5, -0.5, 120.5, 121.5, 48);
    }

    [Fact]
    public void After_any_changes_and_clock_steps_the_grid_follows_the_exact_model() => Gen.Int.ForAll(8, seed =>
    {
        var random = new Random(seed);
        var grid = new RegionGrid(Small, 0);
        var now = Synthetic.Start;
        var forecaster = new RegionForecaster(grid, Fitted.Model);
        var catalog = new List<Earthquake>();
        for (var step = 0; step < 80; step++)
        {
            var old = catalog.Count > 0 && random.Next(3) == 0 ? catalog[random.Next(catalog.Count)] : null;
            var next = old is not null && random.Next(2) == 0 ? null : new Earthquake(
                old?.Id ?? $"{step}",
                now.AddDays(-Math.Pow(10, (6 * random.NextDouble()) - 4)),
                new GeoPoint(-1.2 + (0.4 * random.NextDouble()), 120.8 + (0.4 * random.NextDouble())),
                400 * Math.Pow(random.NextDouble(), 3),
                4.3 + (3.5 * Math.Pow(random.NextDouble(), 3)));
            catalog.Remove(old);
            if (next is not null)
            {
                catalog.Add(next);
            }

            forecaster.Apply([new CatalogChange(old, next)]);
            now = now.AddDays(random.Next(3) == 0 ? Math.Pow(10, (5 * random.NextDouble()) - 3) : 0);
            var forecast = forecaster.Forecast(now, Day);

            var days = Trigger.ToDays(now);
            var exact = Fitted.Model.CreateHistory(Small, catalog, DeterministicParallel.Single).At(days, days).ToList();
            for (var cell = 0; cell < grid.Cells.Count; cell += 22)
            {
                var centre = grid.Cells.Centre(cell);
                var mean = 100 * GaussLegendreRule.Integrate(
                    (north, east) => exact.Sum(x => x.Trigger.Rate(days, new GeoPoint(centre.Latitude + north, centre.Longitude + east))),
                    -0.05, 0.05, -0.05, 0.05, 8);
                Expect.Close(mean + forecast.BackgroundPerDayPerKm2[cell], forecast.RatesPerDayPerKm2[cell], 0.03);
            }
        }
    });

    [Fact]
    public void A_large_earthquake_keeps_its_forecast_until_its_aftershocks_could_have_been_reported()
    {
        // The simulated catalogue misses nothing, so only the hour for publication is left. USGS misses aftershocks for 2.4 hours more.
        Expect.Close(1, Factor(TimeSpan.FromHours(1), null), 1e-12);
        Assert.InRange(Factor(TimeSpan.FromHours(3), null), 0.01, 0.9);
        Expect.Close(1, Factor(TimeSpan.FromHours(3), null, WorldwideModel.Create(ModelledRange.Default)), 1e-12);
        Expect.Close(1, Factor(TimeSpan.FromDays(5), Mainshock.Time.AddMinutes(20)), 1e-12);
        Assert.InRange(Factor(TimeSpan.FromDays(5), null), 0.01, 0.8);

        var cutOff = Expected([Mainshock], Mainshock.Time);
        var receiving = Expected([Mainshock], null);
        Assert.True(cutOff > 1.1 * receiving);

        static double Factor(TimeSpan age, DateTimeOffset? receivedUntil, RegionModel model = null)
        {
            model ??= Fitted.Model;
            var history = new OperationalHistory(model, [Mainshock], DeterministicParallel.Single);
            var now = Mainshock.Time + age;
            var isolated = model.ParentCalculator.Compute([Mainshock], 0, DeterministicParallel.Single)[0];
            var prior = TriggerPair.Create(isolated, model.Operational.Coefficients, model.ParentCalculator);
            return history.At(Trigger.ToDays(now), Trigger.ToDays(receivedUntil ?? now)).First().Trigger.Omori.K / prior.Prompt.Omori.K;
        }
    }

    [Fact]
    public void Small_events_trigger_only_in_a_model_that_was_fitted_with_them()
    {
        var without = new Refit { Surroundings = Fitted.Data.Targets }.Run(Fitted.Data).Model;
        CatalogChange[] small = [new(null, Mainshock with { Magnitude = 4.7 })];

        Assert.Equal(1, new RegionForecaster(new RegionGrid(Small, 0), Fitted.Model).Apply(small));
        Assert.Equal(0, new RegionForecaster(new RegionGrid(Small, 0), without).Apply(small));
    }

    [Fact]
    public void The_fit_does_not_depend_on_the_threads_or_on_later_events()
    {
        var later = Mainshock with { Time = Fitted.Period.To };
        var other = new Refit { Surroundings = [.. Fitted.Events, later], Threads = 1 }.Run(Fitted.Data).Model;

        Assert.Equal(Fitted.Model.Operational.Terms, other.Operational.Terms);
        Assert.Equal(Fitted.Model.Background.Levels.ToArray(), other.Background.Levels.ToArray());
    }

    private static TriggerLikelihood CreateLikelihood() =>
        new(Fitted.Data, [.. Fitted.Events], Fitted.Model.ParentCalculator, DeterministicParallel.Single);

    private static IEnumerable<Earthquake> Aftershocks(int count, double days) => Enumerable.Range(1, count)
        .Select(i => Synthetic.Quake($"{i}", days * i * i / count / count, -1 + (0.03 * i), 121 - (0.02 * i), i % 3 == 0 ? 4.7 : 5.4));

    private static double Expected(Earthquake[] events, DateTimeOffset? receivedUntil)
    {
        var forecaster = new RegionForecaster(new RegionGrid(Small, 0), Fitted.Model);
        forecaster.CatchUp(events);
        return forecaster.Forecast(Mainshock.Time.AddDays(5), Day, receivedUntil).Expected;
    }
}
