using Aftershock.Alerting.Cap;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Alerting.Wording;

namespace Aftershock.Alerting.Policies;

/// <summary>The settings that take effect without a restart: what to alert on, whom to tell, and how.</summary>
internal sealed record AlertingSettings
{
    /// <summary>The question that maps and notices answer. It raises alerts too unless it is left out of <see cref="Rules"/>.</summary>
    public AlertRule Rule { get; init; } = new();

    public IReadOnlyList<AlertRule> Rules { get; init; } = [new()];

    public NoticeRule Notices { get; init; } = new();

    /// <summary>This level and those above wait for an operator.</summary>
    public AlertLevel? ApprovalFrom { get; init; }

    /// <summary>They get every alert message, and nothing else.</summary>
    public IReadOnlyList<Webhook> Webhooks { get; init; } = [];

    public IReadOnlyList<(Office Office, Contact Contact)> Offices { get; init; } = [];

    public IReadOnlyList<Operator> Operators { get; init; } = [];

    public SmtpRelay? Smtp { get; init; }

    public TelegramBot? Telegram { get; init; }

    public Templates Templates { get; init; } = new();

    public string? TemplateFolder { get; init; }

    /// <summary>Where readers find the page. Null is where it listens.</summary>
    public Uri? PublicUrl { get; init; }

    public string? Authority { get; init; } = "BMKG";

    public CapSender Cap { get; init; } = new(
        "aftershock",
        "Aftershock",
        [Language.Id, Language.En],
        TimeZoneInfo.CreateCustomTimeZone("WIB", TimeSpan.FromHours(7), "WIB", "WIB"));

    public double LargestRadiusKm => Rules.Append(Rule).Max(rule => rule.RadiusKm);

    public IEnumerable<Contact> Contacts => Offices.Select(x => x.Contact).Concat(Operators.Select(x => x.Contact));

    public MessageWriter Writer(Uri listening) => new(Templates, PublicUrl ?? listening, Authority);

    /// <summary>Without the channels that are not on loopback, whose hosts are added to a list.</summary>
    public AlertingSettings LoopbackOnly(List<string> outside)
    {
        var smtp = Smtp is not null && IsLocal(new UriBuilder("smtp", Smtp.Host).Uri) ? Smtp : null;
        return this with
        {
            Webhooks = [.. Webhooks.Where(hook => IsLocal(hook.Url))],
            Offices = [.. Offices.Select(x => (x.Office, Local(x.Contact)))],
            Operators = [.. Operators.Select(x => x with { Contact = Local(x.Contact) })],
            Smtp = smtp,
            Telegram = Telegram is not null && IsLocal(Telegram.Url) ? Telegram : null,
        };

        Contact Local(Contact contact) => contact with { Webhooks = [.. contact.Webhooks.Where(hook => IsLocal(hook.Url))] };

        bool IsLocal(Uri url)
        {
            if (!url.IsLoopback)
            {
                outside.Add(url.Authority);
            }

            return url.IsLoopback;
        }
    }
}
