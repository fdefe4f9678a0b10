using Aftershock.Alerting.Cap;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Policies;
using Aftershock.Alerting.Rules;
using Aftershock.Alerting.Wording;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Settings;

/// <summary>Reads <see cref="AlertingSettings"/>. No error repeats a secret.</summary>
internal sealed class AlertingSettingsReader(SettingsReader read, bool isIndonesia)
{
    private const int MinTokenLength = 16;

    public AlertingSettings Read()
    {
        var ruleReader = new AlertRuleReader(read);
        var rule = ruleReader.Read("alerts", AlertRule.DefaultName, new AlertRule());
        var named = Names("alerts.rules", AlertRule.DefaultName).Select(name => ruleReader.Read($"alerts.rules.{name}", name, rule));
        var rules = new List<AlertRule>();
        if (read.Boolean("alerts.enabled", true))
        {
            rules.Add(rule);
        }

        rules.AddRange(named);
        var usual = ReadPhrases("messages", isIndonesia ? new(Language.Id, TimeText.ParseZone("WIB")) : new(Language.En, TimeZoneInfo.Utc));
        var templateFolder = read.Value<string?>("messages.templates", null, path => Path.Combine(read.Folder, path));
        var publicUrl = read.Address("messages.publicUrl", null, "http", "https");
        var settings = new AlertingSettings
        {
            Rule = rule,
            Rules = rules,
            Notices = new NoticeRule(
                read.Number("notices.minMagnitude", new NoticeRule().MinMagnitude, NoticeRule.LeastMagnitude, 10),
                read.Number("notices.maxDepthKm", new NoticeRule().MaxDepthKm, 0, 1000)),
            ApprovalFrom = read.Value<AlertLevel?>("alerts.requireApproval", null, text => JsonConventions.ParseLabel<AlertLevel>(text)),
            Webhooks = ReadWebhooks("alerts"),
            Offices =
            [
                .. Names("offices", Router.Public).Select(name => (ReadOffice(name, rules), ReadContact($"offices.{name}", name, usual))),
            ],
            Operators = [.. Names("operators", "").Select(name => ReadOperator(name, usual))],
            Smtp = ReadSmtp(),
            Telegram = ReadTelegram(),
            Templates = read.Value("messages.templates", new Templates(), _ => ReadTemplates(templateFolder!)),
            TemplateFolder = templateFolder,
            PublicUrl = publicUrl is null ? null : new Uri($"{publicUrl.AbsoluteUri.TrimEnd('/')}/"),
            Authority = read.Value("messages.authority", isIndonesia ? "BMKG" : null, text => text),
            Cap = new CapSender(
                read.Value("cap.sender", publicUrl is null ? "aftershock" : $"aftershock@{publicUrl.IdnHost}", CheckSender),
                read.Text("cap.senderName", "Aftershock"),
                usual.Language == Language.Id ? [Language.Id, Language.En] : [Language.En],
                usual.Zone),
        };
        Require(settings.Smtp is not null || settings.Contacts.All(x => x.Emails.Count == 0), "smtp.host", "it is needed to send e-mail");
        Require(
            settings.Telegram is not null || settings.Contacts.All(x => x.TelegramChats.Count == 0),
            "telegram.token",
            "it is needed to reach a chat");
        Require(
            settings.ApprovalFrom is null || settings.Operators.Any(x => x.TokenSha256 is not null),
            "alerts.requireApproval",
            "no operator has a token, so nobody could approve");
        return settings;
    }

    private static string CheckSender(string text) =>
        text.Length > 0 && !text.Any(c => char.IsWhiteSpace(c) || char.IsControl(c) || c is ',' or '<' or '&')
            ? text
            : throw new InvalidInputException("CAP allows no space, comma, < or & in a sender");

    private static Templates ReadTemplates(string path) => Directory.Exists(path)
        ? new Templates(Directory.GetFiles(path, "*.liquid").ToDictionary(file => Path.GetFileName(file), file =>
        {
            using var text = TextDecoder.ForFile(file)();
            return text.ReadToEnd();
        }))
        : throw new InvalidInputException($"there is no folder {path}; 'aftershock templates --out DIR' makes one");

    private void Require(bool condition, string key, string reason)
    {
        if (!condition)
        {
            read.Fail(key, reason);
        }
    }

    /// <summary>Names go into topics and addresses as they are.</summary>
    private IReadOnlyList<string> Names(string key, string reserved)
    {
        var names = read.Children(key);
        foreach (var name in names)
        {
            Require(Regions.IsName(name), $"{key}.{name}", "a name has up to 64 letters, digits, hyphens and underscores");
            Require(name != reserved, $"{key}.{name}", "that name is taken; choose another");
        }

        return names;
    }

    private Phrases ReadPhrases(string key, Phrases usual) =>
        new(read.Choice($"{key}.language", usual.Language), read.Value($"{key}.timeZone", usual.Zone, TimeText.ParseZone));

    private Office ReadOffice(string name, List<AlertRule> rules)
    {
        var key = $"offices.{name}";
        var latitude = read.Number($"{key}.latitude", double.NaN, -90, 90);
        var longitude = read.Number($"{key}.longitude", double.NaN, -180, 360);
        var radiusKm = read.Number($"{key}.radiusKm", 0, 0, 5000);
        Require(
            double.IsNaN(latitude) == double.IsNaN(longitude) && (radiusKm == 0 || !double.IsNaN(latitude)),
            key,
            "a circle needs a latitude and a longitude");
        Territory?[] areas =
        [
            read.Area($"{key}.area") is { } polygon ? new Territory(polygon) : null,
            double.IsNaN(latitude + longitude) ? null : new Territory(new GeoPoint(latitude, GeoPoint.WrapLongitude(longitude)), radiusKm),
        ];
        return new Office(name)
        {
            Codes = read.List($"{key}.codes", text => text.Trim()),
            Areas = [.. areas.OfType<Territory>()],
            ReachKm = read.Number($"{key}.reachKm", Office.DefaultReachKm, 0, 2000),
            LeastLevel = read.Choice($"{key}.leastLevel", AlertLevel.Elevated),
            Rules = read.List($"{key}.rules", text =>
                rules.Exists(rule => rule.Name == text) ? text : throw new InvalidInputException($"there is no rule '{text}'")),
            WantsNotices = read.Boolean($"{key}.notices", true),
        };
    }

    private Contact ReadContact(string key, string name, Phrases usual) => new(name, ReadPhrases(key, usual))
    {
        Emails = read.List($"{key}.email", SmtpRelay.CheckAddress),
        TelegramChats = read.List($"{key}.telegram", text => long.TryParse(text, out _) || text is ['@', _, ..]
            ? text
            : throw new InvalidInputException("a chat is a number, or a name that starts with @")),
        Webhooks = ReadWebhooks(key),
        Mqtt = read.Boolean($"{key}.mqtt", false),
    };

    private List<Webhook> ReadWebhooks(string key)
    {
        var secrets = read.List($"{key}.webhookSecret", text => new WebhookSecret(text));
        var urls = read.Keys($"{key}.webhooks").Select(item => read.Address(item, null, "http", "https"));
        return [.. urls.OfType<Uri>().Distinct().Select(url => new Webhook(url, secrets))];
    }

    private Operator ReadOperator(string name, Phrases usual)
    {
        var key = $"operators.{name}";
        var digest = read.Value<byte[]?>($"{key}.tokenSha256", null, SecuritySettingsReader.ParseDigest);
        digest = read.Value($"{key}.token", digest, text => text.Length >= MinTokenLength
            ? Operator.Digest(text)
            : throw new InvalidInputException($"a token has {MinTokenLength} characters or more; 'aftershock new-secret' makes one"));
        return new Operator(name, digest, ReadContact(key, $"operator.{name}", usual));
    }

    private SmtpRelay? ReadSmtp()
    {
        var host = read.Value<string?>("smtp.host", null, text =>
            Uri.CheckHostName(text) != UriHostNameType.Unknown ? text : throw new InvalidInputException("it is not the name of a host"));
        var port = read.Integer("smtp.port", 587, 1, 65_535);
        var isLocal = host is not null && new UriBuilder("smtp", host).Uri.IsLoopback;
        var security = read.Choice("smtp.security", port switch
        {
            465 => SmtpSecurity.Tls,
            _ when isLocal => SmtpSecurity.None,
            _ => SmtpSecurity.Starttls,
        });
        var from = read.Value<string?>("smtp.from", null, SmtpRelay.CheckAddress);
        var username = read.Value<string?>("smtp.username", null, text => text);
        var password = read.Value<string?>("smtp.password", null, text => text);
        Require(host is null || from is not null, "smtp.from", "it is needed, as the sender's e-mail address");
        var roots = SecuritySettingsReader.ReadTrustedRoots(read, "smtp.caFile");
        return host is null
            ? null
            : new SmtpRelay(host, port, security, from ?? "") { Username = username, Password = password, TrustedRoots = roots };
    }

    private TelegramBot? ReadTelegram()
    {
        var url = read.Address("telegram.url", TelegramBot.DefaultUrl, "http", "https")!;
        return read.Value<TelegramBot?>("telegram.token", null, text =>
            text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is ':' or '_' or '-')
                ? new TelegramBot(url, text)
                : throw new InvalidInputException("it is not a bot's token as BotFather gives it"));
    }
}
