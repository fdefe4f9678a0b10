using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Models.Tests.Hazard;

public class SeismicityTests
{
    [Theory]
    [InlineData(5, 40.0, 143.7, 20.0, 27.2)]
    [InlineData(7, 70.7, 918.1, 99.9, 322.1)]
    [InlineData(9, 125.1, 1063.9, 498.7, 3808.5)]
    public void The_windows_are_the_published_ones(
        double magnitude, double gardnerKm, double gardnerDays, double uhrhammerKm, double uhrhammerDays)
    {
        var gardner = Declusterer.GardnerKnopoff(magnitude);
        var uhrhammer = Declusterer.Uhrhammer(magnitude);

        Assert.Equal(
            [gardnerKm, gardnerDays, uhrhammerKm, uhrhammerDays],
            new[] { gardner.Km, gardner.Days, uhrhammer.Km, uhrhammer.Days }.Select(x => Math.Round(x, 1)));
    }

    [Theory]
    [InlineData(4.67, "mb", MagnitudeConversion.Scordilis)]
    [InlineData(4.88, "Mb", MagnitudeConversion.Weatherill)]
    [InlineData(4.37, "ms_20", MagnitudeConversion.Scordilis)]
    [InlineData(5, "mww", MagnitudeConversion.Weatherill)]
    [InlineData(5, "", MagnitudeConversion.Weatherill)]
    public void These_are_all_mw_5(double magnitude, string type, MagnitudeConversion conversion) =>
        Assert.Equal(5, MomentMagnitude.From(magnitude, type, conversion), 0.005);

    [Theory]
    [InlineData(DeclusteringMethod.GardnerKnopoff, "main far later")]
    [InlineData(DeclusteringMethod.Uhrhammer, "main far next-year later")]
    [InlineData(DeclusteringMethod.Reasenberg, "main far next-month next-year later")]
    public void A_sequence_is_left_as_its_mainshock(DeclusteringMethod method, string left)
    {
        Earthquake[] quakes =
        [
            Synthetic.Quake("fore", 9.5, -1, 120, 5.5),
            Synthetic.Quake("main", 10, -1.05, 120, 7),
            Synthetic.Quake("after", 10.5, -1.4, 120, 5),
            Synthetic.Quake("far", 11, -3, 123, 5),
            Synthetic.Quake("chained", 12, -1.42, 120, 4.6),
            Synthetic.Quake("next-month", 50, -1, 120, 5),
            Synthetic.Quake("next-year", 500, -1, 120, 5), Synthetic.Quake("later", 1000, -1, 120, 5),
        ];
        var data = new EtasData(Synthetic.Box, ModelledRange.Default, [Synthetic.Years(3)], quakes);

        var weighted = data.Targets.Zip(Declusterer.Weights(data, method, default));
        Assert.Equal(left.Split(' '), weighted.Where(x => x.Second == 1).Select(x => x.First.Id));
    }

    [Fact]
    public void Etas_probabilities_add_up_to_about_the_true_background()
    {
        var period = Synthetic.Years(12);
        var data = new EtasData(Synthetic.Box, ModelledRange.Default, [period], Synthetic.Catalog(4, period));
        var background = 2e-7 * new RegionGrid(Synthetic.Box, 0).AreaKm2 * period.Days;

        Expect.Close(background, Declusterer.Weights(data, DeclusteringMethod.Etas, default).Sum(), 0.15);
    }

    [Fact]
    public void Smoothing_keeps_the_total_and_is_frankels_gaussian()
    {
        var cells = CellGrid.Covering(new GeoBox(100, 40, 110, 50), 10);
        var counts = new double[cells.Count];
        var centre = cells.IndexOf(new GeoPoint(45.05, 105.05)).Value;
        counts[centre] = 7;
        var smooth = FrankelSmoothing.Smooth(cells, counts, [50]);

        Assert.Equal(7, smooth.Sum(), 1e-9);
        foreach (var other in new[] { centre + 6, centre + (4 * cells.Columns) - 3 })
        {
            var distanceKm = cells.Centre(centre).DistanceKm(cells.Centre(other));
            Expect.Close(Math.Exp(-Math.Pow(distanceKm / 50, 2)), smooth[other] / smooth[centre], 0.01);
        }

        Assert.All(FrankelSmoothing.Smooth(cells, [.. counts.Select(_ => 1.0)], [25, 150]), value => Assert.Equal(1, value, 1e-9));
    }
}
