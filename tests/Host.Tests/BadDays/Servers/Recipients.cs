using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Policies;
using Aftershock.Alerting.Wording;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>Two local offices, a province that gets everything by webhook and by Telegram, and an operator.</summary>
internal sealed class Recipients(Scenario scenario, TimeProvider clock, Random random)
{
    /// <summary>It never fails, so it has each message when that is issued.</summary>
    public Inbox Province { get; } = new("province", null, scenario, clock, random);

    public Inbox Telegram { get; } = new("telegram", Party.Telegram, scenario, clock, random);

    public Inbox West { get; } = new("west", Party.WestWebhook, scenario, clock, random);

    public Inbox East { get; } = new("east", Party.EastWebhook, scenario, clock, random);

    public Inbox Operator { get; } = new("operator", null, scenario, clock, random);

    public Inbox[] OfOffices => [Province, Telegram, West, East];

    public Inbox[] All => [.. OfOffices, Operator];

    public GeoPoint[] SitesOf(Inbox inbox) =>
        inbox == West ? [Scenario.WestSite] : inbox == East ? [Scenario.EastSite] : [Scenario.WestSite, Scenario.EastSite];

    public AlertingSettings ToSettings() => new()
    {
        Telegram = new TelegramBot(InMemoryNetwork.Address(Telegram.Name), "1:token"),
        Offices =
        [
            (new Office(Province.Name), ToContact(Province) with { TelegramChats = ["-100"] }),
            (new Office(West.Name) { Areas = [new Territory(Scenario.WestSite, 30)] }, ToContact(West)),
            (new Office(East.Name) { Areas = [new Territory(Scenario.EastSite, 30)] }, ToContact(East)),
        ],
        Operators = [new Operator(Operator.Name, null, ToContact(Operator))],
    };

    private static Contact ToContact(Inbox inbox) =>
        new(inbox.Name, new Phrases(Language.En, TimeZoneInfo.Utc)) { Webhooks = [new Webhook(InMemoryNetwork.Address(inbox.Name), [])] };
}
