using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Tests.Hazard;

public class GeodesyTests
{
    private const double KmPerDegree = 111.195;

    [Fact]
    public void Okadas_table_2_is_reproduced_with_its_derivatives() => Assert.All(ReferenceRow.Read("okada_1985_table2"), row =>
    {
        const double Step = 1e-3;
        var fault = new OkadaFault(row["d"], row["dip_deg"], row["L"], row["W"]);
        var mode = row.Cells["mode"];
        foreach (var (axis, name) in "xyz".Index())
        {
            Check(row[$"u{name}"], U(0, 0));
            Check(row[$"du{name}_dx"], (U(Step, 0) - U(-Step, 0)) / (2 * Step));
            Check(row[$"du{name}_dy"], (U(0, Step) - U(0, -Step)) / (2 * Step));

            double U(double dx, double dy)
            {
                var (x, y, z) = fault.Displacement(
                    row["x"] + dx, row["y"] + dy, mode == "strike" ? 1 : 0, mode == "dip" ? 1 : 0, mode == "tensile" ? 1 : 0);
                return new[] { x, y, z }[axis];
            }
        }

        static void Check(double expected, double actual) => Assert.Equal(expected, actual, Math.Max(1e-9, 1e-3 * Math.Abs(expected)));
    });

    [Fact]
    public void Collocation_recovers_a_shear_zone_within_its_errors_despite_repeats_and_a_wild_station()
    {
        // 20 mm a year across a zone along 100°E: v = 10 tanh(x/120 km), so the shear is half of 10/120 sech².
        var stations = Network(0, place => new Velocity(0, 10 * Math.Tanh((place.Longitude - 100) * KmPerDegree / 120)), noise: 0.3);
        var wild = new GpsStation("wild", new GeoPoint(0.3, 100.2), new Velocity(30, 30), new Velocity(0.3, 0.3));
        stations.AddRange([.. stations.Take(30), wild]);
        var fit = Collocation.Fit(stations);

        Assert.Equal((150, "wild"), (fit.Stations.Count, fit.Outliers.Single().Name));
        Assert.InRange(fit.LeaveOneOutMmPerYear, 0.25, 0.45);
        foreach (var east in new[] { -2, -0.7, 0, 1 })
        {
            var place = new GeoPoint(0.5, 100 + east);
            var strain = fit.StrainAt(place);
            var error = fit.StrainErrorAt(place);
            Assert.Equal(0.5e-6 * 10 / 120 / Math.Pow(Math.Cosh(east * KmPerDegree / 120), 2), strain.EastNorth, 4e-9);
            Assert.Equal(0, strain.EastEast, 3 * error);
            Assert.InRange(error, 3e-10, 4e-9);
        }

        Assert.True(fit.StrainErrorAt(new GeoPoint(0, 110)) > 10 * fit.StrainErrorAt(new GeoPoint(0, 100)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(55)]
    public void A_rigid_rotation_gives_no_strain_and_a_uniform_stretch_its_own(double latitude)
    {
        // About a pole on the equator at 60°E.
        Velocity Spin(GeoPoint p) => new(
            -40 * Math.Sin(double.DegreesToRadians(p.Latitude)) * Math.Cos(double.DegreesToRadians(p.Longitude - 60)),
            40 * Math.Sin(double.DegreesToRadians(p.Longitude - 60)));
        var centre = new GeoPoint(latitude, 100);
        var stretched = Collocation.Fit(Network(latitude, p => Spin(p) + new Velocity(0, 0.05 * KmPerDegree * (p.Latitude - latitude)), 0));

        Assert.Equal(0, StrainRate.FromVelocities(Spin, centre, 10).Largest, 1e-13);
        Assert.Equal(0, Collocation.Fit(Network(latitude, Spin, 0)).StrainAt(centre).Largest, 1e-13);
        Expect.Close(5e-8, stretched.StrainAt(centre).Largest, 0.03);
    }

    [Fact]
    public void Back_slip_on_a_long_trench_matches_the_two_dimensional_solution_whichever_way_the_line_was_drawn()
    {
        GeoPoint[] line = [.. Enumerable.Range(-15, 31).Select(k => new GeoPoint(k, 100))];
        var deep = Synthetic.Quake("deep", 0, 0, 102, 5) with { DepthKm = 100 };
        foreach (var drawn in new[] { line, [.. Enumerable.Reverse(line)] })
        {
            var trenches = new Trenches(new Shapes([drawn]), new GeoBox(98, -1, 104, 1), [deep]);
            var place = new GeoPoint(0, 100 + (120 / KmPerDegree));
            var velocity = new BackSlip(trenches, 50).VelocityAt(place, trenches.Near(place, 5000));

            // Two edge dislocations (Freund and Barnett 1976).
            var breadth = SlabProfile.DistanceKm(40);
            var dip = Math.Atan2(35, SlabProfile.DistanceKm(40));
            Assert.Equal(Math.Abs(Edge(120, 5) - Edge(120 - breadth, 40)), velocity.East, 0.3);
            Assert.Equal(0, velocity.North, 0.01);

            double Edge(double x, double depth) =>
                50 / Math.PI * ((Math.Cos(dip) * Math.Atan(x / depth))
                    + ((Math.Sin(dip) - (x / depth * Math.Cos(dip))) / (1 + (x * x / depth / depth))));
        }
    }

    private static List<GpsStation> Network(double latitude, Func<GeoPoint, Velocity> field, double noise)
    {
        var random = new Random(3);
        return [.. Enumerable.Range(0, 150)
            .Select(i => new GeoPoint(latitude - 3 + (6 * random.NextDouble()), 97 + (6 * random.NextDouble())))
            .Select((place, i) => new GpsStation(
                $"{i}",
                place,
                field(place) + new Velocity(Normal.Sample(random, 0, noise), Normal.Sample(random, 0, noise)),
                new Velocity(0.3, 0.3)))];
    }
}
