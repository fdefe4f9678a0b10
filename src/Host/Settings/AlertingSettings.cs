using System.Security.Cryptography;
using System.Text;
using Aftershock.Alerting.Cap;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Alerting.Wording;
using Aftershock.Ingest.Formats;

namespace Aftershock.Host.Settings;

internal sealed record Webhook(Uri Url, IReadOnlyList<WebhookSecret> Secrets);

/// <summary>How an office or an operator is reached, and in what language.</summary>
internal sealed record Contact(string Name, Phrases Phrases)
{
    public IReadOnlyList<string> Emails { get; init; } = [];

    public IReadOnlyList<string> TelegramChats { get; init; } = [];

    public IReadOnlyList<Webhook> Webhooks { get; init; } = [];

    public bool Mqtt { get; init; }
}

/// <summary>Someone who may act on alerts, and is told of trouble. Only a digest of the token is kept.</summary>
internal sealed record Operator(string Name, byte[]? TokenSha256, Contact Contact)
{
    public static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    public bool Holds(string token) => TokenSha256 is not null && CryptographicOperations.FixedTimeEquals(TokenSha256, Digest(token));
}

/// <summary>The settings that are taken up without a restart: what to alert on, whom to tell, and how.</summary>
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

    public CapSender Cap { get; init; } = new("aftershock", "Aftershock", [Language.Id, Language.En], TimeText.ParseZone("WIB"));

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
            outside.AddRange(url.IsLoopback ? [] : [url.Authority]);
            return url.IsLoopback;
        }
    }
}
