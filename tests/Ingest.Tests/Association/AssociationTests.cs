using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Geography;
using CsCheck;

namespace Aftershock.Ingest.Tests.Association;

public class AssociationTests
{
    private readonly MemoryCatalog _catalog = new();

    [Fact]
    public void One_earthquake_from_mqtt_and_then_usgs_is_one_event_that_keeps_its_id()
    {
        var id = _catalog.Add(Report("mqtt/a", "1", 0, magnitude: 7.1)).Changes.Single().After.Id;
        var change = _catalog.Add(Report("usgs", "us1", 3, north: 0.2, magnitude: 7.5)).Changes.Single();

        Assert.Equal((id, 7.1), (change.Before.Id, change.Before.Preferred.Origin.Magnitude));
        Assert.Equal((id, "us1", 2), _catalog.Events.Select(x => (x.Id, x.Preferred.Id, x.ReportCount)).Single());
    }

    [Theory]
    [InlineData("usgs", 2, 0.0, 5.0)]
    [InlineData("mqtt/a", 17, 0.0, 5.0)]
    [InlineData("mqtt/a", 2, 1.3, 5.0)]
    [InlineData("mqtt/a", 2, 0.0, 7.5)]
    public void Reports_of_one_source_or_too_far_apart_stay_two(string source, double seconds, double north, double magnitude)
    {
        _catalog.Add(Report("usgs", "us1", 0), Report(source, "other", seconds, north, magnitude));

        Assert.Equal(2, _catalog.Events.Count);
    }

    [Theory]
    [InlineData(-12, 5.0, 6.9)]
    [InlineData(0, 5.0, 6.9)]
    [InlineData(0, 6.7, 7.8)]
    [InlineData(-12, 6.0, 6.9)]
    [InlineData(8, 5.5, 7.0)]
    public void A_small_report_does_not_absorb_a_large_one(double seconds, double small, double large)
    {
        var mainshock = _catalog.Add(Report("bmkg", "b1", 0, magnitude: large)).Changes.Single().After;

        Assert.Null(_catalog.Add(Report("usgs", "small", seconds, magnitude: small)).Changes.Single().Before);
        Assert.Equal(mainshock, _catalog.FindEvent(mainshock.Id));

        var confirmed = _catalog.Add(Report("usgs", "large", 1, north: 0.1, magnitude: large - 0.2)).Changes.Single().After;
        Assert.Equal((mainshock.Id, "large", 2), (confirmed.Id, confirmed.Preferred.Id, confirmed.ReportCount));
    }

    [Theory]
    [InlineData("bmkg", 20, 0.54, 6.6, 6.6)]
    [InlineData("bmkg", -20, 0.54, 6.8, 6.4)]
    [InlineData("bmkg", 28, 0.9, 7.6, 7.9)]
    [InlineData("bmkg", 2, 1.0, 5.0, 5.0)]
    [InlineData("bmkg", 3, 0.2, 6.4, 7.8)]
    [InlineData("bmkg", 1, 0.1, 6.9, 6.1)]
    [InlineData("sensors", 2, 0.2, 7.0, 5.7)]
    public void Reports_are_one_event_when_the_evidence_together_says_so(
        string source, double seconds, double north, double magnitude, double usgsMagnitude)
    {
        Report[] reports = [Report(source, "1", seconds, north, magnitude), Report("usgs", "us1", 0, magnitude: usgsMagnitude)];
        var reversed = new MemoryCatalog();
        Array.ForEach(reports, report => _catalog.Add(report));
        Array.ForEach([reports[1], reports[0]], report => reversed.Add(report));

        Assert.Equal([new CatalogEvent(1, reports[1], 2)], _catalog.Events);
        Assert.Equal(_catalog.Events, reversed.Events);
    }

    [Fact]
    public void Small_reports_that_differ_in_everything_stay_two()
    {
        _catalog.Add(Report("usgs", "us1", 0, magnitude: 5.2), Report("bmkg", "b1", 14, north: 0.8, magnitude: 4.4));

        Assert.Equal(2, _catalog.Events.Count);
    }

    [Fact]
    public void A_low_first_magnitude_and_a_poor_location_do_not_keep_a_third_agency_out()
    {
        _catalog.Add(Report("bmkg", "b1", 0, magnitude: 6.1), Report("usgs", "us1", 1, magnitude: 7.3));
        _catalog.Add(Report("fdsn/gfz", "g1", 24, magnitude: 7.3));

        Assert.Equal(3, _catalog.Events.Single().ReportCount);
    }

    [Fact]
    public void The_large_earthquake_keeps_its_id_through_a_split_and_a_merge()
    {
        _catalog.Add(Report("mqtt/a", "1", 60, magnitude: 5.8));
        var id = _catalog.Add(Report("bmkg", "b1", 0, magnitude: 6.9), Report("usgs", "us1", 0, magnitude: 6.8)).Changes.Single().After.Id;

        _catalog.Add(Report("usgs", "us1", -12, magnitude: 5));
        Assert.Equal("b1", _catalog.FindEvent(id).Preferred.Id);

        _catalog.Add(Report("mqtt/a", "1", 0, magnitude: 6.7));
        Assert.Equal(("b1", 2), (_catalog.FindEvent(id).Preferred.Id, _catalog.FindEvent(id).ReportCount));
    }

    [Fact]
    public void Events_that_other_rules_made_stay_as_they_are_while_their_reports_do()
    {
        Report[] reports = [Report("usgs", "us1", 0, magnitude: 6.6), Report("bmkg", "b1", 20, north: 0.54, magnitude: 6.6)];
        foreach (var report in reports)
        {
            var id = _catalog.NextEventId();
            _catalog.SaveReport(new StoredReport(report, Withdrawn: false, id));
            _catalog.SaveEvent(new CatalogEvent(id, report, 1));
        }

        Assert.Null(_catalog.Add([.. reports, Report("usgs", "us2", 10, north: 3, magnitude: 4.5)]).Changes.Single().Before);
    }

    [Fact]
    public void Two_aftershocks_seconds_apart_each_take_their_own_partner()
    {
        _catalog.Add(Report("usgs", "first", 0), Report("mqtt/a", "2", 9));
        _catalog.Add(Report("usgs", "second", 8), Report("mqtt/a", "1", 1));

        Assert.Equal(_catalog.FindReport("usgs", "second").EventId, _catalog.FindReport("mqtt/a", "2").EventId);
        Assert.Equal([2, 2], _catalog.Events.Select(x => x.ReportCount));
    }

    [Fact]
    public void A_dated_deletion_without_an_origin_holds_against_the_report_that_it_overtook()
    {
        var report = Report("mqtt/a", "1", 0);
        var at = report.Origin.Time.AddMinutes(2);
        _catalog.Withdraw(new Withdrawal("mqtt/a", "1", null, at));

        _catalog.Add(report with { UpdatedAt = at.AddMinutes(-1) });
        Assert.Empty(_catalog.Events);
        _catalog.Add(report with { UpdatedAt = at.AddMinutes(1) });
        Assert.Equal(report.Origin, _catalog.Events.Single().Preferred.Origin);
    }

    [Fact]
    public void An_event_lasts_until_all_its_reports_are_withdrawn()
    {
        _catalog.Add(Report("usgs", "us1", 0), Report("mqtt/a", "1", 1));

        _catalog.Withdraw(new Withdrawal("usgs", "us1", null, null));
        Assert.Equal(["1"], _catalog.Ids);
        Assert.Null(_catalog.Withdraw(new Withdrawal("mqtt/a", "1", null, null)).Changes.Single().After);
        Assert.Empty(_catalog.Events);
    }

    [Fact]
    public void A_deletion_without_an_id_takes_only_the_very_same_origin()
    {
        var copy = Report("usgs", "copy", 0);
        var real = Report("usgs", "real", 0.4);
        _catalog.Add(copy, real);

        Assert.Equal(1, _catalog.Withdraw(new Withdrawal("usgs", null, copy.Origin, null)).Revised);
        Assert.Equal(1, _catalog.Withdraw(new Withdrawal("usgs", null, copy.Origin, null)).Unchanged);
        Assert.Equal(["real"], _catalog.Ids);
    }

    [Fact]
    public void A_changed_id_is_the_same_event_and_a_later_split_is_two()
    {
        var id = _catalog.Add(Report("usgs", "at1", 0, updated: 1)).Changes.Single().After.Id;

        _catalog.Add(Report("usgs", "us1", 90, updated: 2) with { Aliases = "at1" });
        _catalog.Add(Report("usgs", "at1", 0, updated: 1));
        Assert.Equal((id, "us1"), _catalog.Events.Select(x => (x.Id, x.Preferred.Id)).Single());

        _catalog.Add(Report("usgs", "at1", 0, updated: 3), Report("usgs", "us1", 90, updated: 3));
        Assert.Equal(["at1", "us1"], _catalog.Ids);
    }

    [Fact]
    public void An_old_file_with_an_id_since_merged_away_adds_nothing()
    {
        _catalog.Add(Report("usgs", "us1", 2, updated: 2) with { Aliases = "at1" });
        _catalog.Add(Report("usgs", "at1", 0, updated: 1));

        Assert.Equal(["us1"], _catalog.Ids);
    }

    [Fact]
    public void A_deletion_that_overtakes_its_report_still_holds()
    {
        var report = Report("usgs", "us1", 0, updated: 1);
        _catalog.Withdraw(new Withdrawal("usgs", "us1", report.Origin, Synthetic.Start.AddDays(2)));
        _catalog.Add(report);

        Assert.Empty(_catalog.Events);
    }

    [Fact]
    public void A_crowd_of_reports_at_one_time_and_place_loses_none()
    {
        for (var i = 0; i < 400; i++)
        {
            _catalog.Add(Report($"mqtt/{i % 4}", $"{i}", i / 100.0));
        }

        Assert.Equal(400, _catalog.Events.Sum(x => x.ReportCount));
    }

    [Fact]
    public void Repeats_and_older_versions_change_nothing()
    {
        _catalog.Add(Report("usgs", "us1", 0, magnitude: 6, updated: 5));
        var outcome = _catalog.Add(Report("usgs", "us1", 0, magnitude: 6, updated: 5), Report("usgs", "us1", 0, magnitude: 5, updated: 4));

        Assert.Equal((0, 0, 2, 0), (outcome.Added, outcome.Revised, outcome.Unchanged, outcome.Changes.Count));
        Assert.Equal(1, _catalog.Add(Report("usgs", "us1", 0, magnitude: 6.2, updated: 6)).Revised);
    }

    [Fact]
    public void The_order_of_arrival_does_not_change_the_catalogue()
    {
        var reports = Gen.Select(
            Gen.Int[0, 2], Gen.Int[0, 7], Gen.Int[0, 200], Gen.Double[0, 1.2], Gen.Double[4.5, 7.5],
            (source, id, seconds, north, magnitude) => Report(source == 0 ? "usgs" : $"mqtt/{source}", $"{id}", seconds, north, magnitude));
        Gen.Select(reports.Array[1, 40], Gen.Int).ForAll(150, x =>
        {
            var versions = x.Item1.Select((report, i) => report with { UpdatedAt = Synthetic.Start.AddDays(i) }).ToArray();
            var expected = Associator.PreferredReports([new ReportBatch { Reports = versions }]);
            var catalog = new MemoryCatalog();
            var mirror = new HashSet<CatalogEvent>();
            new Random(x.Item2).Shuffle(versions);
            foreach (var change in versions.SelectMany(report => catalog.Add(report).Changes))
            {
                Assert.True(change.Before is null || mirror.Remove(change.Before));
                Assert.True(change.After is null || mirror.Add(change.After));
            }

            Assert.Equal(expected.ToHashSet(), [.. catalog.Events.Select(item => item.Preferred)]);
            Assert.Equal(mirror, [.. catalog.Events]);
        });
    }

    private static Report Report(string source, string id, double seconds, double north = 0, double magnitude = 5, int? updated = null) =>
        new(source, id, new Origin(Synthetic.Start.AddSeconds(seconds), new GeoPoint(north, 120), 10, magnitude))
        {
            UpdatedAt = updated is { } days ? Synthetic.Start.AddDays(days) : null,
        };
}
