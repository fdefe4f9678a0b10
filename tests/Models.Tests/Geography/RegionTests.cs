using Aftershock.Models.Geography;

namespace Aftershock.Models.Tests.Geography;

public class RegionTests
{
    [Theory]
    [InlineData(-8, 92, true)]
    [InlineData(8, 106, true)]
    [InlineData(0, 106, true)]
    [InlineData(0, 106.0001, false)]
    [InlineData(8.0001, 100, false)]
    public void A_region_includes_its_edge(double latitude, double longitude, bool inside) =>
        Assert.Equal(inside, Region.FromBox("r", 92, -8, 106, 8).Contains(new GeoPoint(latitude, longitude)));

    [Fact]
    public void Every_way_to_draw_across_the_antimeridian_gives_the_same_region()
    {
        Region[] regions =
        [
            Region.FromBox("r", 170, -25, -170, -15),
            Region.FromBox("r", 170, -25, 190, -15),
            Region.FromBox("r", -190, -25, -170, -15),
            Region.FromPolygons("r", [[Ring(170, -25, -170, -15)]]),
            Region.FromPolygons("r", [[Ring(170, -25, 180, -15)], [Ring(-180, -25, -170, -15)]]),
        ];
        double[] longitudes = [169.9, 170, 179.9, 180, -180, -175, -170, -169.9, 0];
        Assert.All(regions, region =>
        {
            Assert.Equal(new GeoBox(170, -25, 190, -15), region.Bounds);
            Assert.Equal([170, 179.9, 180, -180, -175, -170], longitudes.Where(x => region.Contains(new GeoPoint(-20, x))));
            Expect.Close(BoxAreaKm2(20, -25, -15), new RegionGrid(region, 50).AreaKm2, 1e-5);
        });
    }

    [Fact]
    public void A_margin_across_the_antimeridian_keeps_the_area() =>
        Expect.Close(BoxAreaKm2(4, 50, 54), new RegionGrid(Region.FromBox("r", -180, 50, -176, 54), 50).AreaKm2, 1e-5);

    [Fact]
    public void A_hole_is_outside_and_cells_on_an_edge_count_by_their_share()
    {
        var region = Region.FromPolygons("r", [[Ring(10.03, 40.02, 14.17, 44.55), Ring(11.11, 41, 12.5, 42.04)]]);

        Assert.False(region.Contains(new GeoPoint(41.5, 12)));
        Assert.True(region.Contains(new GeoPoint(41, 12)));
        Expect.Close(BoxAreaKm2(4.14, 40.02, 44.55) - BoxAreaKm2(1.39, 41, 42.04), new RegionGrid(region, 0).AreaKm2, 1e-4);
    }

    [Theory]
    [InlineData(-8, 92, 8, 106, "west,south,east,north")]
    [InlineData(92, 8, 106, -8, "must be less than north")]
    [InlineData(92, -8, 92, 8, "different longitudes")]
    public void A_wrong_box_is_refused_with_the_reason(double west, double south, double east, double north, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => Region.FromBox("r", west, south, east, north)).Message);

    [Theory]
    [InlineData(94, -7, 107, 7)]
    [InlineData(128, 28, 148, 46)]
    [InlineData(-78, -56, -66, -17)]
    [InlineData(170, 50, 230, 70)]
    public void The_map_keeps_short_distances_within_its_stated_error(double west, double south, double east, double north)
    {
        var projection = new MapProjection(new GeoBox(west, south, east, north));
        Assert.InRange(projection.ScaleError, 0, 0.02);
        foreach (var azimuth in Enumerable.Range(0, 8))
        {
            var corner = new GeoPoint(azimuth % 2 == 0 ? south : north, GeoPoint.WrapLongitude(east));
            var a = projection.Project(corner);
            var b = projection.Project(corner.Travel(10, azimuth));
            Expect.Close(10, double.Hypot(a.X - b.X, a.Y - b.Y), projection.ScaleError + 1e-3);
        }
    }

    [Fact]
    public void A_quarter_of_the_equator_is_ten_thousand_km() =>
        Expect.Close(10_007.5, new GeoPoint(0, 135).DistanceKm(new GeoPoint(0, -135)), 1e-5);

    [Fact]
    public void The_tree_finds_what_a_full_search_finds()
    {
        var random = new Random(3);
        var points = Enumerable.Range(0, 700).Select(_ => new PlanePoint(random.Next(40), Math.Exp(5 * random.NextDouble()))).ToArray();
        var tree = new KdTree(points);
        foreach (var centre in points)
        {
            var distances = points.Select(p => double.Hypot(p.X - centre.X, p.Y - centre.Y)).ToArray();
            var found = new List<int>();
            tree.Within(centre, 7.3, found);
            Assert.Equal(distances.Order().ElementAt(5), tree.DistanceToNearest(centre, 6), 1e-12);
            Assert.Equal(Enumerable.Range(0, points.Length).Where(i => distances[i] <= 7.3), found.Order());
        }
    }

    [Fact]
    public void A_place_is_named_after_a_city_before_a_slightly_nearer_village()
    {
        var gazetteer = new Gazetteer(
            [new Town("Village", new GeoPoint(-0.1, 100), 2000), new Town("City", new GeoPoint(0, 100), 900_000)]);

        Assert.Equal("111 km S of City", gazetteer.Describe(new GeoPoint(-1, 100)));
        Assert.Equal("40.0°S 20.0°W", gazetteer.Describe(new GeoPoint(-40, -20)));
    }

    private static GeoPoint[] Ring(double west, double south, double east, double north) =>
        [new(south, west), new(south, east), new(north, east), new(north, west), new(south, west)];

    private static double BoxAreaKm2(double degreesWide, double south, double north) =>
        6371.0 * 6371.0 * double.DegreesToRadians(degreesWide) * (double.SinPi(north / 180) - double.SinPi(south / 180));
}
