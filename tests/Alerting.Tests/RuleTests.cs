using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Rules;
using Aftershock.Alerting.Tuning;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Tests;

public class RuleTests
{
    [Fact]
    public void An_expected_count_and_a_ratio_agree_with_the_sum_by_hand()
    {
        // 0.25 e^4.5 aftershocks, 0.5445 of them within a day, 0.737 within 50 km and 0.3162 of M5; later generations add up to a half.
        const double Direct = 22.5 * 0.5445 * 0.737 * 0.3162;
        var count = new Timeline(new AlertRule { Metric = AlertMetric.Expected, Thresholds = [1, 2, 9] }).Quake("main", 7.5).Single();
        var ratio = new Timeline(new AlertRule { Metric = AlertMetric.Ratio, Thresholds = [100, 1e3, 1e6] }).Quake("main", 7.5).Single();

        Assert.InRange(count.Value.Value, Direct, 1.5 * Direct);
        Expect.Close(count.Value.Value / -Math.Log(1 - ratio.UsualProbability), ratio.Value.Value, 0.01);
        Assert.Equal((AlertLevel.High, AlertLevel.High), (count.Level, ratio.Level));
    }

    [Fact]
    public void A_rule_holds_only_in_its_area_and_local_limits_do_not_split_a_hotspot()
    {
        var south = Region.FromBox("south", 118, -4, 124, -1);
        var confined = new AlertRule { Name = "south", Area = south };
        var keen = new AlertRule { LocalLimits = [(south, new AlertLimits([0.01, 0.02, 0.05], 0))] };

        Assert.Empty(new Timeline(confined).Quake("north", 7, latitude: 1));
        Assert.Contains("-south-", new Timeline(confined).Quake("inside", 7, latitude: -2).Single().AlertId);
        Assert.Equal(AlertLevel.Elevated, new Timeline(keen).Quake("north", 5.6, latitude: 1).Single().Level);
        Assert.Equal(AlertLevel.VeryHigh, new Timeline(keen).Quake("on the edge", 5.6).Single().Level);
    }

    [Theory]
    [InlineData(5.6)]
    [InlineData(8.0)]
    public void Every_message_is_followed_by_the_time_that_it_promises(double magnitude)
    {
        var timeline = new Timeline();
        timeline.Quake("main", magnitude);
        timeline.Wait(24 * 60);

        Assert.Empty(timeline.Open);
        Assert.All(timeline.Messages.Zip(timeline.Messages.Skip(1)), pair => Assert.True(pair.Second.IssuedAt <= pair.First.NextUpdateAt));
    }

    [Fact]
    public void A_strong_earthquake_brings_one_notice_modelled_or_not_and_corrections_follow_it()
    {
        var timeline = new Timeline();
        timeline.Quake("small", 6.4);
        timeline.Quake("too deep", 7.5, depthKm: 301);
        timeline.Quake("outside", 7.5, latitude: 3);
        timeline.Quake("padang", 7.6, depthKm: 81);
        timeline.Quake("padang", 7.5, depthKm: 81);
        timeline.Quake("padang", 7.0, depthKm: 60);
        timeline.Wait(4);
        timeline.Withdraw("padang");
        timeline.Wait(4);

        Assert.Equal(
            [(NoticeKind.Issued, 7.6, false), (NoticeKind.Updated, 7.0, true), (NoticeKind.Cancelled, 7.0, true)],
            timeline.Notices.Select(x => (x.Kind, x.Magnitude, x.Modelled)));
        Assert.True(timeline.Notices[1].Forecast.Probability > timeline.Notices[0].Forecast.Probability);
    }

    [Fact]
    public void A_score_counts_only_what_strikes_inside_an_alert_once_it_is_out()
    {
        var raised = new Timeline().Quake("main", 7.5).Single() with
        {
            Area = System.Text.Json.JsonDocument.Parse(
                """{"type":"Polygon","coordinates":[[[119,-1],[120,-1],[120,0],[119,0],[119,-1]]]}""").RootElement,
        };
        var cleared = raised with { Kind = AlertKind.Cleared, Reason = AlertReason.Faded, IssuedAt = raised.IssuedAt.AddDays(10) };
        var again = raised with { AlertId = "again", Level = AlertLevel.High, IssuedAt = cleared.IssuedAt.AddHours(5) };
        Earthquake[] quakes =
        [
            Synthetic.Quake("too soon", 0.01, -0.5, 119.5, 6), Synthetic.Quake("inside", 1, -0.5, 119.5, 5),
            Synthetic.Quake("outside", 1, 0.5, 119.5, 5), Synthetic.Quake("small", 1, -0.5, 119.5, 4.9),
        ];
        var year = new TimeWindow(Synthetic.Start, Synthetic.Start.AddDays(365.25));
        var score = RuleScore.Of("default", [raised, cleared], quakes, year, 1e6, TimeSpan.FromMinutes(20));

        Assert.Equal([new HitRate(5, 3, 1), new HitRate(6, 1, 0)], score.Hits);
        Assert.Equal((1, 1, 0), (score.AlertsPerYear, score.TopLevelPerYear, score.Flaps));
        Expect.Close(111.2 * 111.2 * 10 / (1e6 * 365.25), score.SpaceTimeShare, 0.005);
        Assert.Equal(1, RuleScore.Of("default", [raised, cleared, again], quakes, year, 1e6, default).Flaps);
    }
}
