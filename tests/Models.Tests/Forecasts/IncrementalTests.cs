using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Triggers;
using CsCheck;
using MathNet.Numerics.Integration;

namespace Aftershock.Models.Tests.Forecasts;

public class IncrementalTests
{
    private const double Tolerance = 1e-3;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private static readonly Gen<EtasParameters> Parameters = Gen.Select(
        Gen.Double[-4, 0], Gen.Double[0.5, 2.3], Gen.Double[1.01, 1.8], Gen.Double[0.7, 2.5], Gen.Double[1.3, 3], Gen.Double[0, 1.3],
        (c, alpha, p, d2, q, gamma) => new EtasParameters(1, 0.3, Math.Pow(10, c), alpha, p, Math.Pow(10, d2), q, gamma));

    [Fact]
    public void After_any_changes_and_clock_steps_the_grid_equals_a_recomputation_from_nothing() =>
        Gen.Select(Parameters, Gen.Int, Gen.Bool, Gen.Bool).ForAll(24, x =>
        {
            var parameters = x.Item1;
            var random = new Random(x.Item2);
            var west = x.Item3 ? 120 : 179.5;
            var south = x.Item4 ? -1 : 55;
            var grid = new RegionGrid(Region.FromBox("r", west, south, west + 1, south + 1), 20);
            var model = Synthetic.Model(1e-10, parameters);
            var forecaster = new RegionForecaster(grid, model);
            var catalog = new List<Earthquake>();
            var now = Synthetic.Start;
            for (var step = 0; step < 60; step++)
            {
                var old = catalog.Count > 0 && random.Next(2) == 0 ? catalog[random.Next(catalog.Count)] : null;
                var next = old is not null && random.Next(2) == 0 ? null : new Earthquake(
                    old?.Id ?? $"{step}",
                    now.AddDays(-Math.Pow(10, (9 * random.NextDouble()) - 5)),
                    new GeoPoint(south - 1 + (3 * random.NextDouble()), GeoPoint.WrapLongitude(west - 1 + (3 * random.NextDouble()))),
                    80 * random.NextDouble(),
                    4.3 + (4.7 * Math.Pow(random.NextDouble(), 2)));
                catalog.Remove(old);
                if (next is not null)
                {
                    catalog.Add(next);
                }

                forecaster.Apply([new CatalogChange(old, next)]);
                now = now.AddDays(random.Next(3) == 0 ? Math.Pow(10, (7 * random.NextDouble()) - 4) : 0);

                var fresh = new RegionForecaster(grid, model);
                fresh.CatchUp(catalog);
                AssertSame(fresh.Forecast(now, Day), forecaster.Forecast(now, Day));
            }

            AssertMatchesFormula(forecaster.Forecast(now, Day), catalog.FindAll(model.Range.Includes));
        });

    [Fact]
    public void The_exponentials_follow_the_omori_law_for_a_century() => Parameters.ForAll(50, parameters =>
    {
        var expansion = new OmoriExpansion(parameters);
        var weights = expansion.Weights(OmoriLaw.Density(parameters));
        Assert.InRange(weights.Length, 10, 50);
        for (var days = 1e-9; days < 36_525; days *= 1.1)
        {
            var sum = weights.Zip(expansion.RatesPerDay, (weight, rate) => weight * Math.Exp(-rate * days)).Sum();
            Expect.Close((parameters.P - 1) / parameters.CDays * Math.Pow(1 + (days / parameters.CDays), -parameters.P), sum, 2e-4);
        }
    });

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1)]
    [InlineData(100)]
    public void A_kernel_of_any_width_keeps_its_whole_mass(double d2)
    {
        var parameters = Synthetic.Truth with { D2Km2 = d2, Q = 3 };
        var forecaster = new RegionForecaster(new RegionGrid(Synthetic.Box, 0), Synthetic.Model(0, parameters));
        forecaster.CatchUp([Synthetic.Quake("on a cell's corner", 0, -1, 121, 4.5), Synthetic.Quake("inside", 0, -1.234, 121.567, 4.5)]);
        var forecast = forecaster.Forecast(Synthetic.Start, Day);

        Expect.Close(2 * 0.25 * (1 - Math.Pow(51, -0.2)), forecast.Expected / forecast.Secondary.Factor, 3e-4);
    }

    [Fact]
    public void A_report_from_a_clock_that_runs_ahead_counts_at_once_and_can_be_withdrawn()
    {
        var forecaster = new RegionForecaster(new RegionGrid(Synthetic.Box, 0), Synthetic.Model());
        forecaster.CatchUp([Synthetic.Quake("old", -0.01, -1, 121, 6)]);
        var before = forecaster.Forecast(Synthetic.Start, Day);
        var early = Synthetic.Quake("early", 0.002, -2, 120, 7.5);

        forecaster.Apply([new CatalogChange(null, early)]);
        Assert.True(forecaster.Forecast(Synthetic.Start, Day).Expected > 5 * before.Expected);
        forecaster.Apply([new CatalogChange(early, null)]);
        AssertSame(before, forecaster.Forecast(Synthetic.Start, Day));
    }

    [Theory]
    [InlineData(0, 50)]
    [InlineData(60, 50)]
    [InlineData(0, 3)]
    public void A_circle_holds_its_area_of_a_uniform_rate(double latitude, double radiusKm)
    {
        var grid = new RegionGrid(Region.FromBox("r", 10, latitude, 11, latitude + 1), radiusKm);
        var model = Synthetic.Model(1e-6, Synthetic.Truth with { A = 0 }) with { LongTermFactor = 2 };
        var forecast = new RegionForecaster(grid, model).Forecast(Synthetic.Start, Day);
        var corner = grid.Cells.IndexOf(new GeoPoint(latitude + 0.05, 10.05)).Value;
        var expected = 1e-6 * Math.PI * radiusKm * radiusKm;

        Expect.Close(expected, forecast.LeadingWithin(radiusKm, 4.5)[corner], 1e-3);
        Expect.Close(1 - Math.Exp(-expected / 10), forecast.ChancesWithin(corner, radiusKm, 5.5).Now, 1e-3);
        Expect.Close(1 - Math.Exp(-expected / 5), forecast.ChancesWithin(corner, radiusKm, 5.5).Usual, 1e-3);
    }

    private static void AssertSame(RegionForecast expected, RegionForecast actual)
    {
        Assert.Equal(expected.Events, actual.Events);
        var cells = Enumerable.Range(0, expected.Grid.Cells.Count);
        Assert.InRange(cells.Max(i => Math.Abs((actual.RatesPerDayPerKm2[i] / expected.RatesPerDayPerKm2[i]) - 1)), 0, Tolerance);
        Assert.InRange(cells.Max(i => Math.Abs((actual.ExpectedPerCell[i] / expected.ExpectedPerCell[i]) - 1)), 0, Tolerance);
    }

    /// <summary>Integrates the power laws themselves over some cells, with great-circle distances.</summary>
    private static void AssertMatchesFormula(RegionForecast forecast, List<Earthquake> events)
    {
        var x = forecast.Model.Parameters;
        var cells = forecast.Grid.Cells;
        var hottest = Enumerable.Range(0, cells.Count).MaxBy(i => forecast.RatesPerDayPerKm2[i]);
        foreach (var cell in Enumerable.Range(0, cells.Count).Where(i => i % 37 == 0).Append(hottest))
        {
            var centre = cells.Centre(cell);
            var rate = 1e-10;
            var count = 1e-10;
            foreach (var quake in events)
            {
                var age = (forecast.Time - quake.Time).TotalDays;
                var now = GaussLegendreRule.Integrate(Rate, -0.5, 0.5, -0.5, 0.5, 20);
                var from = 1 + (age / x.CDays);
                var to = 1 + ((age + 1) / x.CDays);
                rate += now;
                count += now * x.CDays / (x.P - 1) * (from - (to * Math.Pow(from / to, x.P)));

                double Rate(double north, double east)
                {
                    var place = new GeoPoint(centre.Latitude + (north / 10), centre.Longitude + (east / 10));
                    return ScalarEtas.Rate(x, quake.Magnitude - 4.5, age, Math.Pow(quake.Epicentre.DistanceKm(place), 2));
                }
            }

            Expect.Close(rate, forecast.RatesPerDayPerKm2[cell], Tolerance, "rate");
            var direct = forecast.ExpectedPerCell[cell] / forecast.Secondary.Factor;
            Expect.Close(count * 11.1195 * 11.1195 * double.CosPi(centre.Latitude / 180), direct, Tolerance, "count");
        }
    }
}
