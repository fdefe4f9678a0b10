using Aftershock.Alerting.Cap;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Rules;
using Aftershock.Alerting.Wording;

namespace Aftershock.Alerting.Tests;

public class CorrectionTests
{
    private static readonly Phrases English = new(Language.En, TimeZoneInfo.Utc);
    private static readonly MessageWriter Writer = new(new Templates(), new Uri("http://localhost/"), "BMKG");

    [Fact]
    public void A_level_that_a_false_earthquake_outside_the_area_lifted_falls_back_when_that_is_withdrawn()
    {
        // The threshold lies just above what the true earthquake gives, well within the margin that keeps a level from flapping.
        var alone = new Timeline().Quake("main", 6.6, longitude: 118.6).Single();
        var rule = new AlertRule { Thresholds = [0.75 * alone.Probability, 1.001 * alone.Probability, 0.99] };
        var liftedFromOutside = 0;
        (double, double)[] falseReports = [(7.0, 120.2), (7.5, 120.6), (7.5, 121.2), (8.0, 121.6), (8.0, 122.4), (9.0, 123.5)];
        foreach (var (magnitude, longitude) in falseReports)
        {
            var timeline = new Timeline(rule);
            var raised = timeline.Quake("main", 6.6, longitude: 118.6).Single();
            var lifted = timeline.Quake("false", magnitude, longitude: longitude).Find(x => x.AlertId == raised.AlertId);
            var corrected = timeline.Withdraw("false").Find(x => x.AlertId == raised.AlertId);

            Assert.Equal((AlertLevel.Elevated, AlertLevel.Elevated), (raised.Level, Assert.Single(timeline.Open).Message.Level));
            Assert.Empty(timeline.Wait(0.1));
            if (lifted?.Level > raised.Level && lifted.Earthquakes.All(quake => quake.Id != "false"))
            {
                liftedFromOutside++;
                Assert.Contains($"report of the M{magnitude:0.0} (", Writer.Write(corrected, English).Description);
            }
        }

        Assert.NotEqual(0, liftedFromOutside);
    }

    [Fact]
    public void A_depth_below_the_model_is_named_in_the_alert_and_in_the_notice()
    {
        var timeline = new Timeline();
        timeline.Quake("main", 7.2, depthKm: 60);
        var cancelled = timeline.Quake("main", 7.2, depthKm: 71).Single();
        var notice = timeline.Notices[^1];

        Assert.Equal((NoticeKind.Updated, 71, false), (notice.Kind, notice.DepthKm, notice.Modelled));
        var cap = new CapWriter(new CapSender("x", "X", [Language.En], TimeZoneInfo.Utc), Writer).Write(cancelled, []);
        Assert.Contains("<responseType>Monitor</responseType>", cap);
        foreach (var message in new IMessage[] { AlertMessage.FromJson(cancelled.ToJson()), Notice.FromJson(notice.ToJson()) })
        {
            Assert.Contains("its depth is now 71 km. The earthquake did happen", Writer.Write(message, English).Description);
            Assert.Contains("kedalamannya kini 71 km", Writer.Write(message, English with { Language = Language.Id }).Description);
        }
    }

    [Fact]
    public void A_revision_gives_the_old_and_the_new_magnitude_and_the_move()
    {
        var timeline = new Timeline();
        timeline.Quake("main", 7.5, latitude: -1);
        var updated = timeline.Quake("main", 7.1, latitude: -1.2).Single();
        timeline.Quake("main", 4.4, latitude: -1.2);

        Assert.Matches(
            @"^The M7\.5 \(.*\) was revised: its magnitude is now M7\.1, its epicentre has moved by 22 km\.\n",
            Writer.Write(updated, English).Description);
        Assert.All<IMessage>(
            [timeline.Messages[^1], timeline.Notices[^1]],
            last => Assert.Matches(@"^The M7\.1 .* its magnitude is now M4\.4\.", Writer.Write(last, English).Description));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(72)]
    public void A_revision_gives_the_new_time(double hoursEarlier)
    {
        var timeline = new Timeline();
        timeline.Quake("main", 7.5);
        var updated = timeline.ShiftTime("main", TimeSpan.FromHours(-hoursEarlier)).Single();

        var expected = $"was revised: its time is now {English.Time(timeline.Now.AddHours(-hoursEarlier))}.";
        Assert.All<IMessage>([updated, timeline.Notices[^1]], last => Assert.Contains(expected, Writer.Write(last, English).Description));
        Assert.Empty(timeline.Wait(0.1));
    }

    [Fact]
    public void A_small_revision_that_takes_the_last_warm_cell_lowers_a_true_alert_and_lets_it_fade()
    {
        var timeline = new Timeline(new AlertRule { Thresholds = [0.3, 0.35, 0.9] });
        var before = timeline.Quake("main", 6.2).Single();
        var corrected = timeline.Quake("main", 5.3).Single();

        Assert.True(before.Level > AlertLevel.Elevated);
        Assert.Equal((AlertKind.Updated, AlertLevel.Elevated, 5.3), (corrected.Kind, corrected.Level, corrected.Trigger.Magnitude));
        Assert.InRange(corrected.Probability, 0.001, 0.15);
        Assert.Empty(timeline.Wait(12));
        Assert.Equal(AlertReason.Faded, timeline.Wait(4).Single().Reason);
    }

    [Fact]
    public void When_a_double_report_goes_the_message_says_that_the_earthquake_stands()
    {
        var timeline = new Timeline();
        timeline.Quake("usgs", 6.7);
        timeline.Quake("bmkg", 6.6, latitude: -1.3);
        timeline.Withdraw("bmkg");

        Assert.All<IMessage>(
            [timeline.Messages[^1], timeline.Notices[^1]],
            last => Assert.Matches(@"^One report of the M6\.6 .* but the M6\.7 .* still stands", Writer.Write(last, English).Description));
    }

    [Fact]
    public void An_operators_older_template_still_tells_what_changed_and_that_data_are_missing()
    {
        var templates = new Templates(new Dictionary<string, string> { ["alert.en.liquid"] = "Level {{ level }}\n---\nOur own words." });
        var timeline = new Timeline();
        timeline.Quake("main", 7.5);
        timeline.DataEnd = timeline.Now;
        timeline.Wait(1);
        var corrected = timeline.Quake("main", 7.1).Single();

        Assert.Matches(
            "^The monitor has had no complete earthquake data since .*\nThe M7.5 .* now M7.1.\nOur own words.$",
            (Writer with { Templates = templates }).Write(corrected, English).Description);
        Assert.Equal(2, Writer.Write(corrected, English).Description.Split("no complete earthquake data").Length);
    }

    [Theory]
    [InlineData(5, NoticeKind.Issued)]
    [InlineData(7 * 3600, NoticeKind.Updated)]
    public void An_earthquake_whose_time_was_revised_to_earlier_is_not_called_withdrawn_when_it_ages_out(double seconds, NoticeKind last)
    {
        var timeline = new Timeline();
        timeline.Quake("main", 7);
        timeline.ShiftTime("main", TimeSpan.FromSeconds(-seconds));
        timeline.Wait(24 * 8);

        Assert.Equal(last, timeline.Notices[^1].Kind);
    }
}
