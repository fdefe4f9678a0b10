using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Tests.Association;

public class EventRulingTests
{
    private readonly MemoryCatalog _catalog = new();

    private CatalogEvent Only => Assert.Single(_catalog.Events);

    private List<double?> Magnitudes => [.. _catalog.Events.Select(item => item.Preferred.Origin.Magnitude).Order()];

    [Fact]
    public void A_withdrawal_outlives_revisions_new_ids_and_repeats_and_a_restored_event_has_its_old_id()
    {
        _catalog.Add(Quake("bmkg", "a", 7.9));
        var id = Only.Id;
        Rulings(id).Withdraw();

        _catalog.Add(Quake("bmkg", "a", 7.8));
        _catalog.Add(Quake("bmkg", "b", 7.7, seconds: 9) with { Aliases = "a" });
        _catalog.Add(Quake("bmkg", "repeat", 7.7, seconds: 10));
        Assert.Empty(_catalog.Events);

        Rulings(id).Restore();
        Assert.Equal((id, 7.7, 2), (Only.Id, Only.Preferred.Origin.Magnitude, Only.ReportCount));
    }

    [Fact]
    public void Another_source_that_later_reports_a_withdrawn_earthquake_is_new_evidence()
    {
        _catalog.Add(Quake("bmkg", "a", 7));
        Rulings(Only.Id).Withdraw();
        _catalog.Add(Quake("usgs", "u", 7));

        Assert.Equal(("u", 1), (Only.Preferred.Id, Only.ReportCount));
    }

    [Fact]
    public void A_true_event_is_not_withdrawn_when_its_source_merges_a_withdrawn_duplicate_into_it()
    {
        _catalog.Add(Quake("usgs", "true", 7), Quake("usgs", "double", 7, seconds: 20));
        Rulings(_catalog.Events[1].Id).Withdraw();
        _catalog.Add(Quake("usgs", "true", 7) with { Aliases = "double" });
        Assert.Equal("true", Only.Preferred.Id);

        _catalog.Add(Quake("usgs", "renamed", 7) with { Aliases = "double,true" });
        Assert.Equal("renamed", Only.Preferred.Id);
    }

    [Fact]
    public void An_event_that_its_source_withdrew_stands_once_restored_until_the_ruling_is_taken_back()
    {
        var withdrawal = new Withdrawal("usgs", "u", null, null);
        _catalog.Add(Quake("usgs", "u", 7));
        var id = Only.Id;
        _catalog.Withdraw(withdrawal);
        Rulings(id).Restore();
        _catalog.Add(Quake("usgs", "u", 7.1));
        _catalog.Withdraw(withdrawal);
        Assert.Equal((id, 7.1), (Only.Id, Only.Preferred.Origin.Magnitude));

        Rulings(id).Reset();
        Assert.Empty(_catalog.Events);
    }

    [Fact]
    public void Undoing_an_operators_own_withdrawal_leaves_the_source_free_to_withdraw()
    {
        _catalog.Add(Quake("usgs", "u", 7));
        var id = Only.Id;
        Rulings(id).Withdraw();
        Rulings(id).Restore();
        _catalog.Withdraw(new Withdrawal("usgs", "u", null, null));

        Assert.Empty(_catalog.Events);
    }

    [Fact]
    public void A_corrected_value_stays_and_the_others_follow_the_sources()
    {
        _catalog.Add(Quake("bmkg", "b", 6.5));
        Rulings(Only.Id).Correct(new OriginCorrection(null, null, null, DepthKm: 55, null));
        _catalog.Add(Quake("bmkg", "b", 6.9));
        Assert.Equal((55, 6.9), (Only.Preferred.Origin.DepthKm, Only.Preferred.Origin.Magnitude));

        _catalog.Add(Quake("usgs", "u", 7));
        Assert.Equal(("u", 55, 7), (Only.Preferred.Id, Only.Preferred.Origin.DepthKm, Only.Preferred.Origin.Magnitude));

        Rulings(Only.Id).Reset();
        Assert.Equal(10, Only.Preferred.Origin.DepthKm);
    }

    [Fact]
    public void An_outline_counts_only_while_the_epicentre_is_near_it()
    {
        _catalog.Add(Quake("usgs", "u", 7.8));
        Rulings(Only.Id).Outline(Ellipse.FromArea(Region.FromBox("rupture", 119.8, -2, 120.2, -0.8)));
        _catalog.Add(Quake("usgs", "u", 7.8, latitude: -1.3));
        Assert.NotNull(Only.ToEarthquake().GivenRupture);

        _catalog.Add(Quake("usgs", "u", 7.8, latitude: 8));
        Assert.Null(Only.ToEarthquake().GivenRupture);
    }

    [Fact]
    public void A_later_source_joins_an_event_at_its_corrected_place()
    {
        _catalog.Add(Quake("bmkg", "b", 6.5, latitude: 5));
        Rulings(Only.Id).Correct(new OriginCorrection(null, Latitude: -1, null, null, null));
        _catalog.Add(Quake("usgs", "u", 6.5));

        Assert.Equal(2, Only.ReportCount);
    }

    [Fact]
    public void A_merge_keeps_the_id_and_values_of_its_target_and_outlives_revisions()
    {
        _catalog.Add(Quake("usgs", "u", 6.7), Quake("bmkg", "b", 6.6, seconds: 90));
        var target = _catalog.Events[1].Id;
        Rulings(target).Merge(Rulings(_catalog.Events[0].Id));
        _catalog.Add(Quake("usgs", "u", 6.8));
        _catalog.Add(Quake("bmkg", "b", 6.5, seconds: 91));
        Assert.Equal((target, 6.5, 2), (Only.Id, Only.Preferred.Origin.Magnitude, Only.ReportCount));

        Rulings(target).Reset();
        Assert.Equal([6.5, 6.8], Magnitudes);
    }

    [Fact]
    public void A_merged_event_keeps_its_id_when_its_source_deletes_all_but_the_duplicate()
    {
        _catalog.Add(Quake("usgs", "u", 6.7), Quake("bmkg", "b", 6.6, seconds: 90));
        var target = _catalog.Events[0].Id;
        Rulings(target).Merge(Rulings(_catalog.Events[1].Id));
        _catalog.Withdraw(new Withdrawal("usgs", "u", null, null));
        _catalog.Add(Quake("bmkg", "b", 6.5, seconds: 90));

        Assert.Equal((target, 6.5), (Only.Id, Only.Preferred.Origin.Magnitude));
    }

    [Fact]
    public void A_split_outlives_revisions_and_the_old_id_stays_with_the_magnitude_that_messages_gave()
    {
        _catalog.Add(Quake("usgs", "u", 6.9), Quake("bmkg", "b", 6.2));
        var id = Only.Id;
        Rulings(id).Split("usgs", "u");
        _catalog.Add(Quake("bmkg", "b", 6.8));
        _catalog.Add(Quake("mqtt/net", "n", 6.9));

        Assert.Equal([6.8, 6.9], Magnitudes);
        Assert.Equal(("u", 2), (_catalog.FindEvent(id).Preferred.Id, _catalog.FindEvent(id).ReportCount));
    }

    [Fact]
    public void A_lone_report_above_any_on_record_waits_for_a_second_source()
    {
        _catalog.Add(Quake("usgs", "u", 9.6));
        _catalog.Add(Quake("usgs", "u", 9.7));
        _catalog.Add(Quake("mqtt/net", "small", 5));
        Assert.Equal([5], Magnitudes);

        _catalog.Add(Quake("bmkg", "b", 9.1));
        _catalog.Withdraw(new Withdrawal("bmkg", "b", null, null));
        Assert.Equal([5, 9.7], Magnitudes);
    }

    [Fact]
    public void An_implausible_revision_leaves_the_event_as_it_was_until_an_operator_accepts_it()
    {
        _catalog.Add(Quake("usgs", "u", 9.5));
        Assert.Empty(_catalog.Add(Quake("usgs", "u", 9.9)).Changes);
        Assert.Equal([9.5], Magnitudes);

        Rulings(Only.Id).Restore();
        _catalog.Add(Quake("usgs", "u", 9.8));
        Assert.Equal([9.8], Magnitudes);
    }

    [Fact]
    public void A_second_source_with_a_far_smaller_magnitude_confirms_the_earthquake_but_not_its_size()
    {
        _catalog.Add(Quake("usgs", "u", 9.9));
        _catalog.Add(Quake("bmkg", "b", 7.4));
        Assert.Equal((7.4, 2, true), (Only.Preferred.Origin.Magnitude, Only.ReportCount, _catalog.FindReport("usgs", "u").IsHeld));

        _catalog.Add(Quake("usgs", "u", 7.6));
        _catalog.Add(Quake("usgs", "u", 9.9));
        Assert.Equal([7.6], Magnitudes);

        _catalog.Add(Quake("bmkg", "b", 8.2));
        Assert.Equal([8.2], Magnitudes);

        Rulings(Only.Id).Restore();
        Assert.Equal([9.9], Magnitudes);
    }

    [Fact]
    public void An_implausible_report_that_is_split_from_its_correction_is_held_again()
    {
        _catalog.Add(Quake("usgs", "u", 9.9), Quake("bmkg", "b", 7.4));
        Rulings(Only.Id).Correct(new OriginCorrection(null, null, null, null, Magnitude: 7.5));
        Rulings(Only.Id).Split("usgs", "u");

        Assert.True(_catalog.FindReport("usgs", "u").IsHeld);
        Assert.DoesNotContain(9.9, Magnitudes);
    }

    [Fact]
    public void A_held_report_enters_with_a_corrected_magnitude_and_is_held_again_without_it()
    {
        _catalog.Add(Quake("usgs", "u", 9.9));
        var id = _catalog.FindReport("usgs", "u").ExcludedFromEventId.Value;
        Rulings(id).Correct(new OriginCorrection(null, null, null, null, Magnitude: 6.9));
        Rulings(id).Reset();

        Assert.Equal((id, 6.9), (Only.Id, Only.Preferred.Origin.Magnitude));
        Assert.True(_catalog.FindReport("usgs", "u").IsHeld);
    }

    [Fact]
    public void An_imported_file_needs_no_confirmation()
    {
        CatalogEdit.Apply(new ReportBatch { Reports = [Quake("file", "chile", 9.6)], IsImported = true }, _catalog);

        Assert.Equal([9.6], Magnitudes);
    }

    [Fact]
    public void A_ruling_that_does_not_apply_names_the_cause()
    {
        _catalog.Add(Quake("usgs", "u", 7));
        var rulings = Rulings(Only.Id);

        Assert.Null(EventRulings.Find(_catalog, 99));
        Assert.Contains("is in the catalogue", Assert.Throws<InvalidInputException>(rulings.Restore).Message);
        Assert.Contains("has no ruling", Assert.Throws<InvalidInputException>(rulings.Reset).Message);
        Assert.Contains("with itself", Assert.Throws<InvalidInputException>(() => rulings.Merge(rulings)).Message);
        Assert.Contains("only one report", Assert.Throws<InvalidInputException>(() => rulings.Split("usgs", "u")).Message);
        var impossible = new OriginCorrection(null, Latitude: 95, null, null, null);
        Assert.Contains("latitude is 95", Assert.Throws<InvalidInputException>(() => rulings.Correct(impossible)).Message);
    }

    private static Report Quake(string source, string id, double magnitude, double seconds = 0, double latitude = -1) =>
        new(source, id, new Origin(Synthetic.Start.AddSeconds(seconds), new GeoPoint(latitude, 120), 10, magnitude));

    private EventRulings Rulings(long id) => EventRulings.Find(_catalog, id);
}
