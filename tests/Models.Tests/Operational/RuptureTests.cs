using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Simulation;
using Aftershock.Models.Triggers;
using MathNet.Numerics.Integration;

namespace Aftershock.Models.Tests.Operational;

public class RuptureTests
{
    private static readonly RegionModel Model = WorldwideModel.Create(ModelledRange.Default);
    private static readonly Earthquake Mainshock = Synthetic.Quake("main", 0, -3, 120, 8);

    // They run 280 km to the north-east, from the epicentre on.
    private static readonly Earthquake[] Aftershocks =
    [
        .. Enumerable.Range(1, 40)
            .Select(i => (Days: i / 100.0, Along: i * 17 % 40 * 0.045, Across: ((i % 3) - 1) * 0.08))
            .Select(x => Synthetic.Quake($"{x.Days}", x.Days, -3 + x.Along + x.Across, 120 + x.Along - x.Across, 4.8)),
    ];

    [Fact]
    public void Aftershocks_move_and_turn_the_zone_and_the_map_follows_it()
    {
        var forecast = Forecast([Mainshock, .. Aftershocks]);
        var area = ForecastArea.Sequence(forecast, "main");
        var middle = new GeoPoint(-2.12, 120.88);

        Assert.InRange(area.Zone.StrikeDegrees, 38, 52);
        Assert.InRange(area.Zone.Centre.DistanceKm(middle), 0, 25);
        Assert.All(Aftershocks, quake => Assert.True(area.Contains(quake.Epicentre)));
        Assert.False(area.Contains(new GeoPoint(-1.1, 119.9)));
        Assert.True(RateAt(forecast, new GeoPoint(-1.5, 121.5)) > 5 * RateAt(forecast, new GeoPoint(-1.5, 120.26)));
    }

    // The strikes are those of the Sunda, Peru-Chile and Aleutian trenches, read from a map.
    [Theory]
    [InlineData(-4.4, 101.4, 135)]
    [InlineData(-31.6, -71.7, 5)]
    [InlineData(51.3, -175, 80)]
    public void Before_any_aftershock_the_zone_lies_along_the_trench(double latitude, double longitude, double strikeDegrees)
    {
        var region = Region.FromBox("round", longitude - 4, latitude - 4, longitude + 4, latitude + 4);
        var zone = ForecastArea.Sequence(Forecast([Mainshock with { Epicentre = new(latitude, longitude) }], region), "main").Zone;

        Assert.InRange(Math.Abs(Math.IEEERemainder(zone.StrikeDegrees - strikeDegrees, 180)), 0, 20);
        Assert.True(zone.SemiMajorKm > 1.3 * zone.SemiMinorKm);
    }

    [Fact]
    public void Beside_a_pole_the_zone_is_a_circle()
    {
        var forecast = Forecast([Mainshock with { Epicentre = new(89.2, 10) }], Region.FromBox("north", 0, 88, 20, 89.8));

        Assert.Null(ForecastArea.Sequence(forecast, "main").Zone);
    }

    [Fact]
    public void A_given_outline_takes_the_place_of_the_estimate()
    {
        var outline = Ellipse.FromArea(Region.FromBox("rupture", 119.9, -3.2, 122.5, -2.8));
        var forecast = Forecast([Mainshock with { GivenRupture = outline }, .. Aftershocks]);
        var zone = ForecastArea.Sequence(forecast, "main").Zone;

        // A uniform line of 2.6 degrees has a standard deviation of 2.6/√12.
        Expect.Close(2.6 * 111.04 / Math.Sqrt(12), outline.SemiMajorKm, 0.01);
        Assert.Equal(90, zone.StrikeDegrees, 0.5);
        var farEnd = new GeoPoint(-3, 122.2);
        Assert.True(RateAt(forecast, farEnd) > 10 * RateAt(Forecast([Mainshock, .. Aftershocks]), farEnd));
        Assert.Contains("longitude before", Assert.Throws<InvalidInputException>(() => outline.EnsureNear(new GeoPoint(40, 20))).Message);
    }

    [Theory]
    [InlineData(80, 15, 30, -1)]
    [InlineData(12, 5, 100, 60)]
    public void The_grid_and_the_simulated_places_both_follow_the_density(double major, double minor, double strike, double latitude)
    {
        var centre = new GeoPoint(latitude + 0.03, 179.98);
        var kernel = SpatialKernel.FromEllipse(Ellipse.FromAxes(centre, major, minor, strike), 2.3);
        var box = Region.FromBox("box", 179.9, latitude, 180.6, latitude + 0.5);
        var cells = CellGrid.Covering(box.Bounds, 10);
        var total = 0.0;
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var (row, column) = Math.DivRem(cell, cells.Columns);
            var at = cells.Centre(cell);
            var exact = 100 * GaussLegendreRule.Integrate(
                (north, east) => kernel.Density(centre.OffsetOf(new(at.Latitude + north, at.Longitude + east))),
                -0.05, 0.05, -0.05, 0.05, 16);
            Expect.Close(exact, new CellKernel(cells).Row(row, centre, kernel)[column], 0.02);
            total += exact * cells.CellAreaKm2(row);
        }

        Assert.Equal(total, TriggerRegion.ShareByLattice(new Trigger(0, centre, default, kernel), box), 0.005);
    }

    private static RegionForecast Forecast(Earthquake[] events, Region region = null)
    {
        var forecaster = new RegionForecaster(new RegionGrid(region ?? Synthetic.Box, 0), Model);
        forecaster.CatchUp(events);
        return forecaster.Forecast(Synthetic.Start.AddDays(1), TimeSpan.FromDays(1));
    }

    private static double RateAt(RegionForecast forecast, GeoPoint place) =>
        forecast.RatesPerDayPerKm2[forecast.Grid.Cells.IndexOf(place).Value];
}
