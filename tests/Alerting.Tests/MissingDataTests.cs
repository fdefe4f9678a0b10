using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;

namespace Aftershock.Alerting.Tests;

/// <summary>Missing data is never good news.</summary>
public class MissingDataTests
{
    [Fact]
    public void While_data_are_missing_an_alert_keeps_its_level_and_then_fades_on_complete_data()
    {
        var timeline = new Timeline();
        var raised = timeline.Quake("main", 6.5).Single();
        timeline.DataEnd = timeline.Now;
        var blind = timeline.Wait(24 * 10);

        Assert.Equal(raised.IssuedAt.AddHours(2), blind[0].IssuedAt);
        Assert.All(blind, x => Assert.Equal((AlertKind.Updated, raised.Level, raised.IssuedAt), (x.Kind, x.Level, x.DataMissingSince)));
        Assert.All(blind.Zip(blind.Skip(1)), pair => Assert.True(pair.Second.IssuedAt <= pair.First.NextUpdateAt));
        Assert.True(timeline.Now <= blind[^1].NextUpdateAt);

        timeline.DataEnd = null;
        Assert.Empty(timeline.Wait(2));
        var ended = timeline.Wait(24).Single();
        Assert.Equal((AlertReason.Faded, false, null), (ended.Reason, ended.Stale, ended.DataMissingSince));
    }

    [Fact]
    public void Offices_hear_nothing_of_a_short_outage_but_hear_of_the_start_and_end_of_a_long_one()
    {
        var timeline = new Timeline();
        timeline.Quake("main", 8);
        timeline.DataEnd = timeline.Now;
        Assert.Empty(timeline.Wait(0.25));
        Assert.NotNull(timeline.Wait(0.25).Single().DataMissingSince);

        timeline.DataEnd = null;
        Assert.Null(timeline.Wait(0.25).Single().DataMissingSince);
    }

    [Fact]
    public void Bad_news_and_withdrawals_still_go_out()
    {
        var timeline = new Timeline();
        timeline.Quake("first", 6.5);
        timeline.DataEnd = timeline.Now;
        timeline.Wait(38);

        Assert.Equal(AlertLevel.VeryHigh, timeline.Quake("second", 7.8).Single().Level);
        timeline.Withdraw("first");
        Assert.Equal(AlertKind.Cancelled, timeline.Withdraw("second").Single().Kind);
    }

    [Fact]
    public void An_alert_that_has_decayed_on_missing_data_is_cancelled_only_with_its_main_earthquake()
    {
        var timeline = new Timeline();
        timeline.Quake("main", 6.9);
        timeline.Quake("false", 6.5);
        timeline.DataEnd = timeline.Now;
        var level = timeline.Wait(24 * 20)[^1].Level;
        timeline.Withdraw("false");
        var revised = timeline.Quake("main", 6.6).Single();

        Assert.Equal((AlertKind.Updated, AlertReason.TriggerRevised, level), (revised.Kind, revised.Reason, revised.Level));
        Assert.Empty(timeline.Wait(0.1));
        Assert.Equal(AlertKind.Cancelled, timeline.Withdraw("main").Single().Kind);
    }

    [Fact]
    public void A_monitor_that_never_had_a_complete_source_still_ends_its_alerts()
    {
        var timeline = new Timeline { DataEnd = DateTimeOffset.UnixEpoch, ExpectsCompleteData = false };
        timeline.Quake("main", 6.5);

        Assert.Equal(AlertReason.Faded, timeline.Wait(24 * 10)[^1].Reason);
        Assert.All(timeline.Messages, message => Assert.Null(message.DataMissingSince));
    }
}
