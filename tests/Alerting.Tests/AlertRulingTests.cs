using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Alerting.Wording;

namespace Aftershock.Alerting.Tests;

public class AlertRulingTests
{
    private readonly Timeline _timeline = new();

    [Fact]
    public void A_cancelled_alert_is_not_raised_again_by_the_same_earthquake_or_by_small_ones()
    {
        _timeline.Quake("main", 7.5);
        var cancelled = _timeline.Rule(new AlertRuling("A test signal.", HeldUntil: null)).Single();

        Assert.Equal((AlertKind.Cancelled, AlertReason.CancelledByOperator), (cancelled.Kind, cancelled.Reason));
        Assert.Empty(_timeline.Wait(1));
        Assert.Empty(_timeline.Quake("small", 4.7));
        Assert.Empty(_timeline.Wait(24 * 60));
    }

    [Theory]
    [InlineData("later", 5.0, -1)]
    [InlineData("main", 7.5, -1)]
    [InlineData("elsewhere", 6.0, -3.5)]
    public void Bad_news_after_a_cancellation_raises_a_new_alert(string id, double magnitude, double latitude)
    {
        var first = _timeline.Quake("main", 6.0).Single();
        _timeline.Rule(new AlertRuling("Too small.", HeldUntil: null));
        _timeline.Wait(0.1);
        var second = _timeline.Quake(id, magnitude, latitude).Single();

        Assert.Equal(AlertKind.Raised, second.Kind);
        Assert.NotEqual(first.AlertId, second.AlertId);
    }

    [Fact]
    public void An_alert_that_is_held_keeps_its_level_with_true_figures_and_fades_when_the_hold_ends()
    {
        var raised = _timeline.Quake("main", 6.3).Single();
        var hold = new AlertRuling("Rescue work goes on.", _timeline.Now.AddDays(7));
        Assert.Empty(_timeline.Rule(hold));
        var held = _timeline.Wait((7 * 24) - 2);

        Assert.All(held, x => Assert.Equal((AlertKind.Updated, raised.Level, hold), (x.Kind, x.Level, x.Ruling)));
        Assert.True(held[^1].Probability < raised.Probability / 3);
        Assert.All(held.Zip(held.Skip(1)), pair => Assert.True(pair.Second.IssuedAt <= pair.First.NextUpdateAt));

        var ended = _timeline.Wait(2).Single();
        Assert.Equal((AlertReason.Faded, null), (ended.Reason, ended.Ruling));
    }

    [Fact]
    public void An_alert_that_is_held_outlives_a_withdrawal_says_so_and_can_still_rise()
    {
        var raised = _timeline.Quake("main", 6.0).Single();
        _timeline.Rule(new AlertRuling("It was felt.", _timeline.Now.AddDays(1)));
        var corrected = _timeline.Withdraw("main").Single();

        Assert.Equal((AlertKind.Updated, raised.Level, true), (corrected.Kind, corrected.Level, corrected.Changes.Single().Withdrawn));
        Assert.Empty(_timeline.Wait(2));
        var risen = _timeline.Quake("next", 7.5).Single();
        Assert.Equal((raised.AlertId, AlertLevel.VeryHigh, null), (risen.AlertId, risen.Level, risen.Ruling));
    }

    [Fact]
    public void An_earthquake_that_is_restored_while_its_alert_is_open_is_not_called_another_one()
    {
        _timeline.Quake("main", 7.5);
        _timeline.Rule(new AlertRuling("It was felt.", _timeline.Now.AddDays(1)));
        _timeline.Withdraw("main");

        Assert.True(_timeline.Quake("main", 7.5).Single().Changes.Single().Restored);
    }

    [Fact]
    public void Offices_hear_when_the_forecast_returns_to_the_level_of_a_hold()
    {
        var raised = _timeline.Quake("main", 7.5).Single();
        _timeline.Rule(new AlertRuling("It was felt.", _timeline.Now.AddDays(1)));
        _timeline.Quake("main", 5.0);
        var risen = _timeline.Quake("main", 7.5).Single();

        Assert.Equal((AlertReason.Escalated, raised.Probability, null), (risen.Reason, risen.Probability, risen.Ruling));
        Assert.Empty(_timeline.Wait(0.1));
    }

    [Fact]
    public void A_hold_still_explains_the_level_while_data_are_missing()
    {
        _timeline.Quake("main", 7.5);
        var hold = new AlertRuling("It was felt.", _timeline.Now.AddDays(1));
        _timeline.Rule(hold);
        _timeline.Withdraw("main");
        _timeline.DataEnd = _timeline.Now;
        var blind = _timeline.Wait(2).Single();

        Assert.Equal((_timeline.DataEnd, hold), (blind.DataMissingSince, blind.Ruling));
    }

    [Theory]
    [InlineData("notice.en.liquid")]
    [InlineData("alert.en.liquid")]
    public void Offices_read_the_ruling_and_its_reason_whichever_template_was_replaced(string replaced)
    {
        var templates = new Templates(new Dictionary<string, string> { [replaced] = "{{ place }}\n---\nAn older template." });
        _timeline.Quake("main", 7.5);
        var cancelled = _timeline.Rule(new AlertRuling("A test\n---\nsignal.", HeldUntil: null)).Single();
        var writer = new MessageWriter(templates, new Uri("http://localhost/"), null);
        var text = writer.Write(cancelled, new Phrases(Language.En, TimeZoneInfo.Utc));

        Assert.StartsWith(
            "An operator has cancelled this alert. That does not mean that the danger has passed. Reason: A test --- signal.",
            text.Description);
    }
}
