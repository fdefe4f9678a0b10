using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Tests;

public class RouterTests
{
    // Its area reaches about 100 km from 1°S 119.5°E.
    private static readonly AlertMessage Raised = new Timeline().Quake("main", 7.5).Single();
    private static readonly RoutingState Fresh = new(new HashSet<string>(), null, []);
    private static readonly District[] Districts =
        [Box("72.01", 119, -2, 120, 0), Box("72.02", 120.7, -2, 122, 0), Box("11.01", 96, 3, 98, 5)];

    [Fact]
    public void An_office_is_sent_what_is_in_or_near_its_province_regency_polygon_or_circle()
    {
        Office[] offices =
        [
            new("province") { Codes = ["72"] },
            new("coast") { Codes = ["7202"] },
            new("coast-only") { Codes = ["72.02"], ReachKm = 0 },
            new("aceh") { Codes = ["11"] },
            new("enclosing") { Areas = [Box("", 100, -20, 140, 20).Territory], ReachKm = 0 },
            new("circle") { Areas = [new Territory(new GeoPoint(-4, 119.5), 200)] },
            new("small-circle") { Areas = [new Territory(new GeoPoint(-4, 119.5), 20)] },
            new("other-rule") { Rules = ["weekly"] },
        ];

        Assert.Equal(
            ["public", "province", "coast", "enclosing", "circle"],
            new Router(offices, Districts, null).Route(Raised, Fresh).Select(x => x.Recipient));
    }

    [Fact]
    public void Distances_between_areas_are_right_across_the_antimeridian_too()
    {
        var west = Box("", 177, -1, 179, 1).Territory;
        var east = Box("", -179, -1, -177, 1).Territory;

        Assert.Equal(2 * 111.19, west.DistanceKm(east, 300).Value, 1.0);
        Assert.Null(west.DistanceKm(east, 200));
        Assert.Equal(0, Box("", 0, 1, 3, 2).Territory.DistanceKm(Box("", 1, 0, 2, 3).Territory, 0));
    }

    [Fact]
    public void Below_its_level_an_office_is_sent_only_how_an_alert_that_it_knows_of_eases_and_ends()
    {
        var router = new Router([new Office("a") { LeastLevel = AlertLevel.High }], [], null);
        var low = Raised with { Level = AlertLevel.Elevated };
        var notified = Fresh with { Told = new HashSet<string> { "a" } };
        var end = low with { Kind = AlertKind.Cleared };

        Assert.Equal(
            [RoutingOutcome.BelowLevel, RoutingOutcome.NothingToEnd, RoutingOutcome.Sent, RoutingOutcome.BelowLevel, RoutingOutcome.Sent],
            [
                Outcome(low, Fresh),
                Outcome(end, Fresh),
                Outcome(low with { Reason = AlertReason.Eased }, notified),
                Outcome(low with { Reason = AlertReason.Renewed }, notified),
                Outcome(end, notified),
            ]);

        RoutingOutcome Outcome(AlertMessage message, RoutingState state) => router.Route(message, state)[1].Outcome;
    }

    [Fact]
    public void An_office_is_sent_the_end_of_an_alert_whose_rule_it_no_longer_follows()
    {
        var router = new Router([new Office("a") { Rules = ["weekly"] }], [], null);
        var end = Raised with { Kind = AlertKind.Cleared, Reason = AlertReason.NoLongerMonitored };

        Assert.Equal(RoutingOutcome.Sent, router.Route(end, Fresh with { Told = new HashSet<string> { "a" } })[1].Outcome);
    }

    [Fact]
    public void An_approval_and_a_silence_both_stop_at_the_level_that_the_operator_saw()
    {
        var router = new Router([], [], AlertLevel.High);
        var silence = new Silence(1, "ani", default, default, null) { AlertId = Raised.AlertId, Level = AlertLevel.High };
        var high = Raised with { Level = AlertLevel.High };
        var approved = Fresh with { Approved = AlertLevel.High, Silences = [silence] };

        Assert.Equal(RoutingOutcome.AwaitingApproval, router.Route(Raised, approved)[0].Outcome);
        Assert.Equal(RoutingOutcome.Silenced, router.Route(high, approved)[0].Outcome);
        Assert.Equal(RoutingOutcome.Sent, router.Route(Raised, approved with { Approved = AlertLevel.VeryHigh })[0].Outcome);
    }

    [Theory]
    [InlineData(true, RoutingOutcome.AwaitingLayer)]
    [InlineData(false, RoutingOutcome.Sent)]
    public void An_office_whose_regencies_are_unknown_waits_for_the_layer_or_else_gets_everything(bool isComing, RoutingOutcome outcome) =>
        Assert.Equal(outcome, new Router([new Office("a") { Codes = ["52"] }], [], null, isComing).Route(Raised, Fresh)[1].Outcome);

    private static District Box(string code, double west, double south, double east, double north) =>
        new(code, code, new Territory(Region.FromBox(code, west, south, east, north)));
}
