using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Tests.Hazard;

public class HazardTests
{
    // It dips east, since the one earthquake lies there.
    private static readonly Tectonics Zone = new(
        null,
        new Trenches(
            new Shapes([[new GeoPoint(-9, 118), new GeoPoint(7, 120)]]), Synthetic.Box.Bounds, [Synthetic.Quake("x", 0, -1, 121, 5)]));

    [Theory]
    [InlineData("10", "untruncated")]
    [InlineData("10", "zero")]
    [InlineData("11", "untruncated")]
    [InlineData("11", "zero")]
    public void The_peer_area_source_cases_are_reproduced(string number, string sigma)
    {
        var corners = ReferenceRow.Read("peer_set1_area_polygon").Select(x => new GeoPoint(x["lat"], x["lon"]));
        var area = Region.FromPolygons("peer", [[[.. corners]]]);
        var cells = CellGrid.Covering(area.Bounds, 50);
        var inside = Enumerable.Range(0, cells.Count)
            .Select(i => area.Contains(cells.Centre(i)) ? cells.CellAreaKm2(i / cells.Columns) : 0)
            .ToArray();
        double[] depths = number == "10" ? [5] : [5, 6, 7, 8, 9, 10];
        var perKm2 = 0.0395 / (1 - Math.Pow(10, -1.35)) / inside.Sum() / depths.Length;
        var layers = depths.Select(km =>
            new SourceLayer(new SourceGrid(cells, new SourceClass(SourceType.Crustal, km, 6.5)), [.. inside.Select(x => x * perKm2)]));
        var method = new HazardMethod
        {
            Models = LogicTree.ForAll([(new Sadigh1997(), 1)]),
            HasScatter = sigma != "zero",
            MagnitudeStep = 0.02,
        };
        var rows = ReferenceRow.Read("peer_set1_area_curves").Where(x => x.Cells["case"] == number && x.Cells["sigma"] == sigma).ToList();
        List<double> levels = [.. rows.Select(row => row["pga_g"]).Distinct()];
        var integral = new HazardIntegral(layers, m => Math.Pow(10, -0.9 * (m - 5)), method, levels, DeterministicParallel.Single);

        Assert.All(rows.GroupBy(row => new GeoPoint(row["lat"], row["lon"])), site =>
        {
            var curve = integral.At(site.Key);
            Assert.All(site.Where(row => row["annual_poe"] >= 1e-5), row => Expect.Close(
                row["annual_poe"],
                HazardCurve.Chance(curve.PerYear[levels.IndexOf(row["pga_g"])], 1),
                sigma != "zero" && row["site"] <= 2 ? 0.02 : 0.1));
        });
    }

    [Fact]
    public void A_great_rupture_lies_along_its_strike_and_stays_between_its_depths()
    {
        var rupture = SourceClass.Shallow[3].CreateRupture(9);

        Assert.Equal(614, 2 * rupture.HalfLengthKm, 1.0);
        Assert.Equal(rupture.DistanceKm(0, 0), rupture.DistanceKm(300, 0));
        Assert.True(rupture.DistanceKm(0, 300) > 150 && rupture.DistanceKm(0, -40) < rupture.DistanceKm(0, 40));
        Assert.All(SourceClass.Shallow, source =>
        {
            var largest = source.CreateRupture(source.MaxMagnitude);
            Assert.True(source.DepthKm + (largest.UpperKm * largest.SinDip) >= source.Span.Value.TopKm - 1e-9);
            Assert.True(source.DepthKm + (largest.LowerKm * largest.SinDip) <= source.Span.Value.BottomKm + 1e-9);
        });
    }

    [Fact]
    public void A_slab_without_strikes_dips_the_way_that_it_deepens()
    {
        var nodes = Enumerable.Range(0, 100)
            .Select(i => new SlabNode(new GeoPoint(i / 10 * 0.1, 179.5 + (i % 10 * 0.1)), 10 + (i / 10) + (i % 10), null));
        var slab = new SlabSurface(nodes);

        Assert.Equal(-45, slab.At(new GeoPoint(0.5, -179.99)).Value.StrikeDegrees, 0.1);
        Assert.Null(slab.At(new GeoPoint(2, 180)));
    }

    [Fact]
    public void The_map_agrees_with_the_curves_and_strain_moves_rates_without_changing_their_total()
    {
        var period = Synthetic.Years(30);
        var region = Region.FromBox("small", 120, -2, 122, 0);
        var method = new HazardMethod();
        var quakes = Synthetic.Catalog(9, period);
        var selection = (region, period, new ModelledRange(4.9, 50));
        GpsStation[] stations = [.. Enumerable.Range(0, 144).Select(i => new GeoPoint(-4 + (i / 12 * 0.5), 118 + (i % 12 * 0.5)))
            .Select(p => new GpsStation("", p, new Velocity(0, 10 * Math.Tanh(p.Longitude - 121.5)), new Velocity(0.5, 0.5)))];
        var plain = new SourceModel(quakes, selection, method, Zone, null);
        var strained = new SourceModel(quakes, selection, method, Zone, stations);
        var integral = new HazardIntegral(strained, method);
        var map = integral.Map(region, 0.1, 50);
        var inZone = plain.Rates.Cells.IndexOf(new GeoPoint(-1, 121.5)).Value;

        Expect.Close(plain.Layers[0].PerYear.Sum(), strained.Layers[0].PerYear.Sum(), 1e-9);
        Assert.True(strained.Rates.Values[inZone] > 1.3 * plain.Rates.Values[inZone]);
        Assert.Equal(1, plain.B, 0.12);
        Assert.All(
            Enumerable.Range(0, 20).Select(k => 21 * k),
            i => Expect.Close(integral.At(map.Cells.Centre(i)).PgaAt(0.1, 50), map.Values[i], 0.03));
    }

    [Fact]
    public void Without_recent_events_the_shaking_forecast_is_the_long_term_hazard_of_the_same_rates_on_either_side_of_a_border()
    {
        var model = Synthetic.Model(parameters: Synthetic.Truth with { A = 0 });
        Region[] regions = [Region.FromBox("west", 116, -5, 121, 3), Region.FromBox("east", 121, -5, 126, 3)];
        var latest = regions
            .Select(x => new RegionForecaster(new RegionGrid(x, 50), model).Forecast(Synthetic.Start, TimeSpan.FromDays(1)));
        var kernel = new ShakingKernel();
        var site = new GeoPoint(-0.93, 120.88);
        var probabilities = new ShakingForecaster(1).Refresh(new ShakingModel(kernel, Zone), latest, Synthetic.Start, null).Field.At(site);

        var cells = CellGrid.Covering(new GeoBox(116, -5, 126, 3), 10);
        double[] perYear = [.. Enumerable.Range(0, cells.Count).Select(i => 2e-7 * 365.25 * cells.CellAreaKm2(i / cells.Columns))];
        SourceLayer[] layers = [new(new SourceGrid(cells, Zone, DeterministicParallel.Single), perYear)];
        var integral = new HazardIntegral(
            layers, model.MagnitudeLaw.ShareAbove, kernel.Method, ShakingKernel.LevelsG, DeterministicParallel.Single);
        var curve = integral.At(site);
        Assert.Equal(9, probabilities.Count);
        Assert.All(probabilities, x =>
        {
            // The forecast's table in effect moves a site by up to 3 km each way; the direct sum does not.
            Expect.Close(HazardCurve.Chance(curve.PerYear[x.Mmi - 6], x.HorizonDays / 365.25), x.Probability, 0.05);
            Expect.Close(x.Probability, x.UsualProbability, 0.01);
        });
    }

    /// <summary>Rock, strike-slip, up to M6.5, as PEER's cases prescribe.</summary>
    private sealed class Sadigh1997 : IGroundMotionModel
    {
        public string Name => "sadigh-1997";

        public string Citation => "";

        public string Range => "";

        public Motion Predict(Scenario x) =>
            new(
                -0.624 + x.Magnitude - (2.1 * Math.Log(x.DistanceKm + Math.Exp(1.29649 + (0.25 * x.Magnitude)))),
                1.39 - (0.14 * x.Magnitude));
    }
}
