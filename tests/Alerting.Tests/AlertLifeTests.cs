using System.Text.Json;
using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Tests;

public class AlertLifeTests
{
    [Fact]
    public void A_large_earthquake_raises_one_alert_that_eases_and_clears()
    {
        var timeline = new Timeline();
        var raised = timeline.Quake("main", 7.5).Single();
        timeline.Wait(24 * 20);

        Assert.Equal(
            (AlertKind.Raised, AlertLevel.VeryHigh, "west", "main"), (raised.Kind, raised.Level, raised.Region, raised.Trigger.Id));
        Assert.InRange(new GeoPoint(raised.Latitude, raised.Longitude).DistanceKm(new GeoPoint(-1, 119.5)), 0, 8);

        // 0.25 e^4.5 aftershocks, 1 − 51^−0.2 of them within a day, 1 − 1/(1 + 2500/893) within 50 km, and 10^−0.5 of M5.
        // Those under M5, 68 percent, each have 0.25 e^0.31 of their own, 0.45 of them in the rest of the day.
        Assert.Equal(1 - Math.Exp(-22.5 * 0.5445 * 0.737 * 0.3162 / (1 - (0.68 * 0.34 * 0.45))), raised.Probability, 0.005);
        Assert.Single(timeline.Messages.DistinctBy(x => x.AlertId));
        Assert.Equal(Enumerable.Range(1, timeline.Messages.Count), timeline.Messages.Select(x => x.Sequence));
        Assert.Equal(timeline.Messages.Select(x => x.Level).OrderDescending(), timeline.Messages.Select(x => x.Level));
        Assert.Equal((AlertKind.Cleared, AlertReason.Faded), (timeline.Messages[^1].Kind, timeline.Messages[^1].Reason));
        Assert.InRange(timeline.Messages.Count, 3, 7);
    }

    [Fact]
    public void Small_aftershocks_send_nothing_and_a_strong_one_is_reported_at_once()
    {
        var timeline = new Timeline();
        timeline.Quake("main", 7.8);
        for (var i = 0; i < 30; i++)
        {
            timeline.Wait(0.1);
            timeline.Quake($"after {i}", 4.5 + (i % 8 * 0.1), -1 + (i % 5 * 0.05));
        }

        Assert.Single(timeline.Messages);
        Assert.Equal(["strong", "main"], timeline.Quake("strong", 6.6).Single().Earthquakes.Select(x => x.Id));
    }

    [Fact]
    public void An_escalation_and_an_extension_do_not_wait_for_the_update_interval()
    {
        var timeline = new Timeline();
        var first = timeline.Quake("foreshock", 5.6).Single();
        timeline.Wait(0.1);
        var second = timeline.Quake("main", 7.5).Single();
        timeline.Wait(0.1);
        var third = timeline.Quake("next door", 7.4, latitude: 0.2).Single();

        Assert.Equal(AlertLevel.Elevated, first.Level);
        Assert.Equal((first.AlertId, AlertReason.Escalated, AlertLevel.VeryHigh), (second.AlertId, second.Reason, second.Level));
        Assert.Equal((first.AlertId, AlertReason.Extended), (third.AlertId, third.Reason));
    }

    [Theory]
    [InlineData(121, "Polygon")]
    [InlineData(180, "MultiPolygon")]
    public void A_hotspot_on_a_border_is_one_alert(double border, string shape)
    {
        var message = new Timeline(border: border).Quake("main", 7.5, longitude: border - 0.1).Single();
        var longitudes = Numbers(message.Area.GetProperty("coordinates")).Where((_, i) => i % 2 == 0).ToList();

        Assert.Equal(("west", shape), (message.Region, message.Area.GetProperty("type").GetString()));
        Assert.Contains(longitudes, x => Math.IEEERemainder(x - border, 360) > 0.5);
        Assert.Contains(longitudes, x => Math.IEEERemainder(x - border, 360) < -0.5);
        Assert.All(longitudes, x => Assert.InRange(x, -180, 180));
    }

    [Fact]
    public void When_two_hotspots_join_the_older_alert_carries_on()
    {
        var timeline = new Timeline();
        var older = timeline.Quake("south", 6.5, latitude: -2.5).Single();
        timeline.Wait(0.1);
        var younger = timeline.Quake("north", 6.5, latitude: 0).Single();
        var sent = timeline.Quake("between", 7.8, latitude: -1.25);

        Assert.Equal([(older.AlertId, AlertKind.Updated), (younger.AlertId, AlertKind.Cleared)], sent.Select(x => (x.AlertId, x.Kind)));
        Assert.Equal(older.AlertId, sent[1].MergedInto);
        timeline.Wait(24 * 30);
        Assert.Equal(2, timeline.Messages.Count(x => x.Kind == AlertKind.Raised));
    }

    [Fact]
    public void A_withdrawn_or_shrunken_earthquake_cancels_its_alert_at_once()
    {
        var timeline = new Timeline();
        timeline.Quake("false", 7.5);
        Assert.Equal(
            (AlertKind.Cancelled, AlertReason.TriggerWithdrawn), timeline.Withdraw("false").Select(x => (x.Kind, x.Reason)).Single());

        timeline.Wait(1);
        timeline.Quake("overrated", 7.5);
        Assert.Equal((AlertKind.Updated, AlertLevel.High), timeline.Quake("overrated", 6.5).Select(x => (x.Kind, x.Level)).Single());
        Assert.Equal(AlertKind.Cancelled, timeline.Quake("overrated", 4.5).Single().Kind);
    }

    [Theory]
    [InlineData(7.3)]
    [InlineData(6.4)]
    public void Withdrawing_the_earthquake_that_extended_an_alert_corrects_its_area(double magnitude)
    {
        var timeline = new Timeline();
        var raised = timeline.Quake("main", 7.5, latitude: -2).Single();
        Assert.Equal(AlertReason.Extended, timeline.Quake("false", magnitude, latitude: -0.9).Single().Reason);
        var corrected = timeline.Withdraw("false").Single();

        Assert.Equal((AlertKind.Updated, AlertReason.TriggerWithdrawn), (corrected.Kind, corrected.Reason));
        Assert.Equal(raised.Area.GetRawText(), corrected.Area.GetRawText());
    }

    [Fact]
    public void An_earthquake_that_is_only_no_longer_modelled_is_not_called_withdrawn()
    {
        var timeline = new Timeline();
        timeline.Quake("main", 7.5);
        var withoutRegions = new Outlook(timeline.Now, [], 1, Stale: false);
        var ended = new AlertCoordinator(new AlertRule(), new Gazetteer([]), false)
            .Decide(withoutRegions, timeline.Open)
            .Single().Alert.Message;

        Assert.Equal((AlertKind.Cleared, AlertReason.NoLongerMonitored), (ended.Kind, ended.Reason));
        Assert.Equal(AlertReason.TriggerRevised, timeline.Quake("main", 4).Single().Reason);
    }

    [Fact]
    public void A_place_that_is_always_busy_raises_nothing()
    {
        Assert.Empty(new Timeline(background: 1e-4).Quake("ordinary", 5.5));
        Assert.Single(new Timeline(new AlertRule { MinRatio = 0 }, background: 1e-4).Quake("ordinary", 5.5));
    }

    [Fact]
    public void A_threshold_can_be_a_raw_intensity()
    {
        var rule = new AlertRule { Metric = AlertMetric.Intensity, Thresholds = [0.01, 0.5, 1] };

        Assert.Empty(new Timeline(rule).Quake("small", 4.5));
        Assert.InRange(new Timeline(rule).Quake("large", 7.5).Single().RatePerDayPerKm2, 0.05, 0.081);
    }

    [Fact]
    public void An_outline_runs_anticlockwise_round_a_hole_that_runs_clockwise()
    {
        var ring = Enumerable.Range(0, 9).Where(i => i != 4).Select(i => new WorldCell(10 + (i % 3), i / 3));

        Assert.Equal(
            """{"type":"Polygon","coordinates":[[[1,0],[1.3,0],[1.3,0.3],[1,0.3],[1,0]],"""
                + """[[1.1,0.1],[1.1,0.2],[1.2,0.2],[1.2,0.1],[1.1,0.1]]]}""",
            AreaOutline.FromCells(ring).GetRawText());
    }

    private static IEnumerable<double> Numbers(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? json.EnumerateArray().SelectMany(Numbers) : [json.GetDouble()];
}
