using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Geography;
using MathNet.Numerics.Distributions;

namespace Aftershock.Ingest.Tests.Association;

public class HarmonizationTests
{
    private static readonly Coverage Polled = new("usgs", Synthetic.Box.Bounds, 2.5, Synthetic.Years(1));

    [Fact]
    public void A_denser_network_with_higher_magnitudes_adds_next_to_nothing_to_the_model()
    {
        // Both see the same earthquakes. USGS stops near M4.2; the other goes on to M3.5 and reads 0.4 higher.
        var random = new Random(5);
        var reports = new List<Report>();
        for (var i = 0; i < 20_000; i++)
        {
            var size = 3.5 + Exponential.Sample(random, Math.Log(10));
            var origin = new Origin(
                Synthetic.Start.AddHours(i), new GeoPoint(-4 + (6 * random.NextDouble()), 118 + (6 * random.NextDouble())), 10, 0);
            reports.Add(new Report("local", $"{i}", origin with { Magnitude = Math.Round(Normal.Sample(random, size + 0.4, 0.15), 1) }));
            if (Math.Round(Normal.Sample(random, size, 0.15), 1) is var magnitude and >= 4.2)
            {
                reports.Add(new Report("usgs", $"{i}", origin with { Magnitude = magnitude }));
            }
        }

        var events = Associator.Events([new ReportBatch { Reports = reports }]);
        var harmonization = Harmonization.OfFiles(events, 4.5, new HarmonizationOptions());
        var modelled = events.Select(x => harmonization.ForModel(x[0])).Where(x => x is not null).ToList();

        Assert.True(events.Count(x => x[0].Origin.Magnitude >= 4) > 3 * reports.Count(x => x.Source == "usgs"));
        Assert.Equal(-0.4, harmonization.Offsets["local"]);
        Expect.Close(reports.Count(x => x.Source == "usgs"), modelled.Count, 0.002);
    }

    [Theory]
    [InlineData(0.5, 4.7, 4.5)]
    [InlineData(0.5, 4.6, null)]
    [InlineData(2, 4.7, null)]
    [InlineData(2, 5.2, 5.0)]
    public void Another_source_stands_in_for_a_day_and_then_only_for_what_usgs_cannot_have_found_smaller(
        double ageDays, double given, double? modelled)
    {
        var harmonization = new Harmonization(4.5, new HarmonizationOptions(), [new MagnitudeDifference("bmkg", -2, 20)], [Polled]);

        Assert.Equal(modelled, harmonization.ForModel(Report(ageDays, given))?.Origin.Magnitude);
    }

    [Fact]
    public void Without_usgs_or_enough_pairs_a_report_is_taken_as_it_is_and_a_setting_overrules_what_was_learnt()
    {
        MagnitudeDifference[] pairs = [new("bmkg", -2, 19), new("other", 3, 50)];
        var options = new HarmonizationOptions { Offsets = new Dictionary<string, double> { ["other"] = 0 } };
        Harmonization[] lenient =
        [
            new(4.5, options, pairs, []),
            new(4.5, options with { FollowUsgs = false }, pairs, [Polled]),
            new(3, options, pairs, [Polled]),
            new(4.5, options, pairs, [Polled with { Box = new GeoBox(0, 0, 1, 1) }]),
        ];

        Assert.All(lenient, harmonization => Assert.Equal(Report(2, 3.2), harmonization.ForModel(Report(2, 3.2))));
        Assert.Equal(0, lenient[0].Offsets["other"]);
    }

    private static Report Report(double ageDays, double magnitude) =>
        new("bmkg", "1", new Origin(Polled.Period.To.AddDays(-ageDays), new GeoPoint(-1, 120), 10, magnitude));
}
